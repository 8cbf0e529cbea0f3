<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.evobook</groupId>
    <artifactId>evobook-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>evobook-kernel</artifactId>
  <name>Evobook kernel</name>

  <dependencies>
    <dependency>
      <groupId>dev.evobook</groupId>
      <artifactId>evobook-report</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Without a provider, SLF4J's warnings land in the first cell. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>${slf4j.version}</version>
      <scope>runtime</scope>
    </dependency>
    <!-- The two hosts. Each brings itself at run time. -->
    <dependency>
      <groupId>org.dflib.jjava</groupId>
      <artifactId>jjava-jupyter</artifactId>
      <version>1.0-a6</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.github.spencerpark</groupId>
      <artifactId>jupyter-jvm-basekernel</artifactId>
      <version>2.3.0</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <!-- Shift-Tab and help read the Javadoc from these. Under META-INF no compiler sees them. -->
      <resource>
        <directory>../library/core/src/main/java</directory>
        <targetPath>META-INF/evobook/sources</targetPath>
      </resource>
      <resource>
        <directory>../library/report/src/main/java</directory>
        <targetPath>META-INF/evobook/sources</targetPath>
      </resource>
      <resource>
        <directory>../library/spark/src/main/java</directory>
        <targetPath>META-INF/evobook/sources</targetPath>
      </resource>
      <resource>
        <directory>src/main/java</directory>
        <targetPath>META-INF/evobook/sources</targetPath>
        <includes>
          <include>dev/evobook/kernel/Notebook.java</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <!-- target/lib is the kernel's class path, in a checkout and in the wheel. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>libraries</id>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
              <silent>true</silent>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <outputDirectory>${project.build.directory}/lib</outputDirectory>
          <!-- Signatures of JJava's, for the compiler only. -->
          <excludes>
            <exclude>org/**</exclude>
          </excludes>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
