package dev.evobook.chart.internal.surface;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.util.Matrix;

/** Writes a one-page PDF with embedded subsets of its fonts, and no date. */
public final class PdfSurface implements Surface {
  private final PDPageContentStream page;
  private final PDDocument document;
  private final Map<Typeface, PDFont> fonts = new EnumMap<>(Typeface.class);
  private final Map<Integer, PDExtendedGraphicsState> opacities = new HashMap<>();
  private int alpha = 255;
  private int alphaOutsideClip = 255;

  private interface Operators {
    void write() throws IOException;
  }

  private PdfSurface(PDDocument document, PDPageContentStream page) {
    this.page = page;
    this.document = document;
  }

  public static byte[] write(Drawing drawing) {
    try (PDDocument document = new PDDocument()) {
      PDPage page = new PDPage(new PDRectangle((float) drawing.width(), (float) drawing.height()));
      document.addPage(page);
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.transform(new Matrix(1, 0, 0, -1, 0, (float) drawing.height()));
        content.setLineJoinStyle(BasicStroke.JOIN_ROUND);
        drawing.drawOn(new PdfSurface(document, content));
      }
      document.getDocumentInformation().setTitle(Typeface.printable(drawing.title()));
      document.getDocumentInformation().setCreator("Evobook");
      // PDFBox would take the file's identifier from the clock.
      try (InputStream content = page.getContents()) {
        document.setDocumentId((long) Arrays.hashCode(content.readAllBytes()));
      }
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      // Object streams would raise the version from 1.4 to 1.6, of which pdfTeX warns.
      document.save(out, CompressParameters.NO_COMPRESSION);
      return out.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void fill(Shape shape, Color color) {
    emit(
        () -> {
          opacity(color);
          page.setNonStrokingColor(color);
          path(shape);
          page.fillEvenOdd();
        });
  }

  @Override
  public void stroke(Shape shape, Color color, BasicStroke stroke) {
    emit(
        () -> {
          opacity(color);
          page.setStrokingColor(color);
          page.setLineWidth(stroke.getLineWidth());
          page.setLineCapStyle(stroke.getEndCap());
          page.setLineDashPattern(Paths.dashes(stroke), 0);
          path(shape);
          page.stroke();
        });
  }

  @Override
  public void text(PlacedText text) {
    float cos = text.turned() ? 0 : 1;
    float minusSin = cos - 1;
    emit(
        () -> {
          opacity(text.color());
          page.setNonStrokingColor(text.color());
          page.beginText();
          page.setFont(font(text.face()), (float) text.size());
          page.setTextMatrix(
              new Matrix(cos, minusSin, minusSin, -cos, (float) text.x(), (float) text.y()));
          page.showText(text.string());
          page.endText();
        });
  }

  @Override
  public void clip(Rectangle2D box) {
    alphaOutsideClip = alpha;
    emit(
        () -> {
          page.saveGraphicsState();
          path(box);
          page.clip();
        });
  }

  @Override
  public void unclip() {
    alpha = alphaOutsideClip;
    emit(page::restoreGraphicsState);
  }

  private PDFont font(Typeface face) throws IOException {
    PDFont font = fonts.get(face);
    if (font == null) {
      TrueTypeFont file = face.load();
      document.registerTrueTypeFontForClosing(file);
      font = PDType0Font.load(document, file, true);
      fonts.put(face, font);
    }
    return font;
  }

  private void opacity(Color color) throws IOException {
    if (color.getAlpha() != alpha) {
      alpha = color.getAlpha();
      var state = opacities.computeIfAbsent(alpha, unused -> new PDExtendedGraphicsState());
      state.setStrokingAlphaConstant(alpha / 255f);
      state.setNonStrokingAlphaConstant(alpha / 255f);
      page.setGraphicsStateParameters(state);
    }
  }

  private void path(Shape shape) throws IOException {
    for (Paths.Step step : Paths.steps(shape)) {
      float[] p = step.points();
      switch (step.kind()) {
        case 'M' -> page.moveTo(p[0], p[1]);
        case 'L' -> page.lineTo(p[0], p[1]);
        case 'C' -> page.curveTo(p[0], p[1], p[2], p[3], p[4], p[5]);
        default -> page.closePath();
      }
    }
  }

  private static void emit(Operators operators) {
    try {
      operators.write();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
