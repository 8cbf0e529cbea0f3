package dev.evobook.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.Table;

/** Text files in the layouts of other programs. In the texts, ¶ ends a line. */
class ProgramFilesTest {
  private static final String TY = "t=0,1,2 y=1.5,2.5,3.5";
  private static final String UNNAMED = "A=0,1,2 B=1.5,2.5,3.5";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("data.txt"), text.replace('¶', '\n') + "\n");
  }

  static Stream<Arguments> readable() {
    return Stream.of(
        // NumPy
        arguments("# t y¶0.000e+00 1.500e+00¶1.000e+00 2.500e+00¶2.000e+00 3.500e+00", TY),
        arguments("# t,y¶0.0,1.5¶1.0,2.5¶2.0,3.5", TY),
        arguments("# t, y¶0.0 1.5¶1.0 2.5¶2.0 3.5", TY),
        arguments("# t y¶0.0,1.5¶1.0,2.5¶2.0,3.5", TY),
        arguments("#t\ty¶0\t1.5¶1\t2.5¶2\t3.5", TY),
        arguments("# Run 7, at noon¶# t y¶0 1.5¶1 2.5¶2 3.5¶# end of run", TY),
        arguments("# the second run of Monday¶0.0 1.5¶1.0 2.5¶2.0 3.5¶# end", UNNAMED),
        arguments("# t (s)  y (m)¶0 1.5¶1 2.5", "t (s)=0,1 y (m)=1.5,2.5"),
        arguments("# y¶1.5¶nan¶3.5", "y=1.5,_,3.5"),
        // pandas
        arguments(",0,1¶0,1.5,2.5¶1,4.5,5.5", "A=0,1 0=1.5,4.5 1=2.5,5.5"),
        arguments(",0¶0,1.5¶1,4.5", "A=0,1 0=1.5,4.5"),
        arguments(",400,450¶10,0.1,0.4¶20,0.2,0.5", "A=10,20 400=0.1,0.2 450=0.4,0.5"),
        arguments("dose,400,450¶10,0.1,0.4¶20,0.2,0.5", "dose=10,20 400=0.1,0.2 450=0.4,0.5"),
        arguments("y¶1.5¶\"\"¶3.5", "y=1.5,_,3.5"),
        arguments("   t    y¶0  0  1.5¶1  1  2.5¶2  2  3.5", "A=0,1,2 " + TY),
        // R
        arguments("\"t\" \"y\"¶\"1\" 0 1.5¶\"2\" 1 2.5¶\"3\" 2 3.5", "A=1,2,3 " + TY),
        arguments("t\ty¶1\t0\t1.5¶2\t1\t2.5¶3\t2\t3.5", "A=1,2,3 " + TY),
        arguments(
            "\"t\" \"y\" \"g\"¶0 1.5 \"a\"¶1 2.5 \"b c\"¶2 3.5 \"a\"", TY + " g='a','b c','a'"),
        arguments("\"\";\"t\";\"y\"¶\"1\";0;1,5¶\"2\";1;2,5¶\"3\";2;3,5", "A=1,2,3 " + TY),
        arguments("t y g¶0 1.5 a¶1 NA b", "t=0,1 y=1.5,_ g='a','b'"),
        // Fortran, MATLAB and gnuplot
        arguments("  1.0D+00  2.5D-01¶  2.0D+00  5.0d-01", "A=1,2 B=0.25,0.5"),
        arguments("t,y¶1.0D+00,2.5D-01¶2.0D+00,5.0D-01", "t=1,2 y=0.25,0.5"),
        arguments(" 0.1000E+01 0.2500-100¶ 0.2000E+01 0.5000E+00", "A=1,2 B=2.5E-101,0.5"),
        arguments(" 1.000E+00-2.000E+00¶ 2.000Q+00 3.000E+00", "A=1,2 B=-2,3"),
        arguments("# t y¶0,5 200¶1,25 300", "t=0.5,1.25 y=200,300"),
        arguments("% t y¶0 1.5¶1 2.5¶2 3.5", TY),
        arguments("# t y¶0 1.5 # first¶¶1 2.5¶2 3.5", TY),
        // A page of prose and of other numbers, and then the data
        arguments(
            "Dataset Name:  Decay (Decay.dat)¶¶Description: The response is a mass, and the¶"
                + "   predictor is a time.¶¶Data:  1 Response¶  3 Observations¶¶"
                + "     Start 1  Start 2   Parameter  Deviation¶  b1 =  1  100  2.1E+02  1.2E+01¶"
                + "  b2 =  1  0.75  5.4E-01  1.0E-01¶¶Degrees of Freedom:   1¶¶"
                + "Data:   t      y¶  0  1.5E0¶  1  2.5E0¶  2  3.5E0",
            TY),
        // Loggers and instruments
        arguments(
            "Logger,Roof¶Serial,20481234¶¶Date,Temp¶2024-01-01 10:00,20.5¶2024-01-01 11:00,21.5",
            "Date='2024-01-01 10:00','2024-01-01 11:00' Temp=20.5,21.5"),
        arguments(
            "Measurement\t¶Writer_Version\t2¶Separator\tTab¶Date\t2024/01/01¶Time\t10:00:00.5¶"
                + "***End_of_Header***\t¶\t¶Channels\t1\t¶Samples\t3\t¶X0\t0.0E+0\t¶Delta_X\t1.0\t¶"
                + "***End_of_Header***\t\t¶t\ty\tComment¶0.0\t1.5¶1.0\t2.5¶2.0\t3.5",
            TY + " Comment=_,_,_"),
        arguments(
            "EXPLAIN¶TAG\tCV¶DATE\tLABEL\t1/2/2024\tDate¶VINIT\tPOTEN\t0.0E+000\tF\tInitial E (V)¶"
                + "SCANRATE\tQUANT\t1.0E+002\tScan Rate (mV/s)¶CURVE\tTABLE\t3¶\tPt\tt\ty\tOver¶"
                + "\t#\ts\tV vs. Ref.\tbits¶\t0\t0\t1.5\t...¶\t1\t1\t2.5\t...¶\t2\t2\t3.5\t...",
            "Pt=0,1,2 " + TY + " Over='...','...','...'"),
        arguments("Gain: 5¶Rate: 100 Hz¶t;y¶0;1,5¶1;2,5¶2;3,5¶End of file", TY),
        arguments("t   y¶--  ---¶0   1.5¶1   2.5¶2   3.5", TY),
        arguments("| t | y |¶|---|---|¶| 0 | 1.5 |¶| 1 | 2.5 |¶| 2 | 3.5 |", TY),
        // People
        arguments("t,y¶0,1.5¶# 1,99¶1,2.5¶2,3.5", TY),
        arguments("t,y¶0,1.5¶#1,99¶1,2.5¶2,3.5", TY),
        arguments("n,y¶a,1.5¶# b,99¶c,3.5", "n='a','c' y=1.5,3.5"),
        arguments("n,y¶#12,1.5¶#13,3.5", "n='#12','#13' y=1.5,3.5"),
        arguments("#,y¶1,1.5¶2,3.5", "#=1,2 y=1.5,3.5"),
        arguments("n,y¶a,0.33¶b,0.33¶c,0.33¶Total,1.00", "n='a','b','c' y=0.33,0.33,0.33"),
        arguments("n,y¶a,1¶b,2¶Mean,1.5¶SD,0.71", "n='a','b' y=1,2"));
  }

  @ParameterizedTest
  @MethodSource("readable")
  void readsWhatWasMeant(String text, String table) throws IOException {
    assertThat(Printed.of(Tables.read(file(text)))).isEqualTo(table);
  }

  static Stream<Arguments> doubtful() {
    ReadOptions options = ReadOptions.detect();
    String twoReadings = "Calibration¶1,20¶2,35";
    String twoTables = "a,b¶1,2¶3,4¶¶t,y¶0,1.5¶1,2.5¶2,3.5";
    return Stream.of(
        arguments("0,1,2¶1.5,2.5,3.5", "headerRow(1)", options.headerRow(1), "0=1.5 1=2.5 2=3.5"),
        arguments(
            twoReadings, "decimalMark(',')", options.decimalMark(','), "Calibration=1.2,2.35"),
        arguments(twoReadings, "separator(',')", options.separator(','), "A=1,2 B=20,35"),
        arguments("n,y¶a,1¶#b,9¶c,3", "comment(\"#\")", options.comment("#"), "n='a','c' y=1,3"),
        arguments("n,y¶a,1¶#b,9", "comment(\"\")", options.comment(""), "n='a','#b' y=1,9"),
        arguments("t,y¶0,1.5¶% 1,9¶1,2.5¶2,3.5", "comment(\"%\")", options.comment("%"), TY),
        arguments("n,y¶a,1¶b,2¶Total,9", "lastRow(3)", options.lastRow(3), "n='a','b' y=1,2"),
        arguments("A title¶¶# t y¶0 1.5¶1 2.5¶2 3.5", "headerRow(n)", options.headerRow(3), TY),
        arguments(
            "4,5,6¶0.1,0.2,0.3¶0.4,0.5,0.6",
            "headerRow(1)",
            options.headerRow(1),
            "4=0.1,0.4 5=0.2,0.5 6=0.3,0.6"),
        arguments(
            "t y¶1 200,5¶2 300,5", "separator(' ')", options.separator(' '), "t=1,2 y=200.5,300.5"),
        arguments(twoTables, "lastRow(4)", options.lastRow(4), "a=1,3 b=2,4"),
        arguments(twoTables, "headerRow(5)", options.headerRow(5), TY),
        arguments(
            "time of day y¶0 1.5¶1 2.5¶2 3.5", "skipLines(1)", options.skipLines(1), UNNAMED));
  }

  @ParameterizedTest
  @MethodSource("doubtful")
  void aDoubtNamesTheOptionThatSettlesIt(
      String text, String named, ReadOptions option, String table) throws IOException {
    Path path = file(text);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.read(path))
        .withMessageContaining(named);
    assertThat(Printed.of(Tables.read(path, option))).isEqualTo(table);
  }

  @Test
  void aTableTellsWhatWasSkippedAndAssumed() throws IOException {
    Table table = Tables.read(file("Cooling¶¶n;y¶a;1,5¶# b;9¶c;2¶Total;3,5"));
    Table notes = Tables.notes(table);
    assertThat(notes.stringColumn("where").asList())
        .containsExactly("file", "row 1", "row 5", "row 7");
    assertThat(table.toString()).contains("decimal commas", "Cooling", "comment", "Total 3,5");
    assertThat(Tables.read(file("t,y¶1,2¶2,3¶,5")).toString()).contains("row 4: kept, although");
    assertThat(Tables.notes(Tables.read(file("t,y¶0,1.5"))).rowCount()).isZero();
  }
}
