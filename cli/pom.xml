<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.deepopf</groupId>
    <artifactId>deepopf-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>deepopf-cli</artifactId>
  <description>The deepopf command.</description>

  <dependencies>
    <dependency>
      <groupId>org.deepopf</groupId>
      <artifactId>deepopf-stream-app</artifactId>
    </dependency>
    <dependency>
      <groupId>org.deepopf</groupId>
      <artifactId>deepopf-model-export</artifactId>
    </dependency>
    <dependency>
      <groupId>org.deepopf</groupId>
      <artifactId>deepopf-local-cluster</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>me.tongfei</groupId>
      <artifactId>progressbar</artifactId>
      <version>0.10.2</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.deepopf</groupId>
      <artifactId>deepopf-engine</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
