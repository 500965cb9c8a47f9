<?xml version="1.0" encoding="UTF-8"?>
<!-- A project of its own, to copy. It needs `mvn install` to have run at the repository's root. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>com.example</groupId>
  <artifactId>pairs</artifactId>
  <version>1.0</version>
  <description>Embeds Rangefinder, and adds a kind of synopsis to it.</description>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.calcite</groupId>
      <artifactId>calcite-core</artifactId>
      <version>1.42.0</version>
    </dependency>
    <dependency>
      <groupId>dev.rangefinder</groupId>
      <artifactId>rangefinder-calcite-adapter</artifactId>
      <version>0.2.0</version>
    </dependency>
    <dependency>
      <groupId>dev.rangefinder</groupId>
      <artifactId>rangefinder-contract</artifactId>
      <version>0.2.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
      </plugin>
    </plugins>
  </build>
</project>
