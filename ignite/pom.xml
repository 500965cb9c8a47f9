<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.rangefinder</groupId>
    <artifactId>rangefinder-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>rangefinder-ignite</artifactId>
  <description>A plugin that gives Apache Ignite's Calcite engine Rangefinder's estimates.</description>

  <properties>
    <module.name>dev.rangefinder.ignite</module.name>
    <calcite.version>${ignite.calcite.version}</calcite.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.rangefinder</groupId>
      <artifactId>rangefinder-calcite-adapter</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.ignite</groupId>
      <artifactId>ignite-core</artifactId>
      <version>${ignite.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.ignite</groupId>
      <artifactId>ignite-calcite</artifactId>
      <version>${ignite.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- A node's log names the plugin's version. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
