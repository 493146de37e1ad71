<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.skylike</groupId>
    <artifactId>skylike-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>skylike-cluster-tests</artifactId>
  <description>Tests that need a Flink cluster</description>

  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.skylike</groupId>
      <artifactId>skylike-flink</artifactId>
    </dependency>
    <dependency>
      <groupId>org.skylike</groupId>
      <artifactId>skylike-tests</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
