<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.rangefinder</groupId>
    <artifactId>rangefinder-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>rangefinder-contract</artifactId>
  <description>The JUnit test that every kind of synopsis should pass.</description>

  <properties>
    <module.name>dev.rangefinder.contract</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.rangefinder</groupId>
      <artifactId>rangefinder-estimators</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jol</groupId>
      <artifactId>jol-core</artifactId>
    </dependency>
  </dependencies>
</project>
