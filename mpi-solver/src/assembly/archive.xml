<?xml version="1.0" encoding="UTF-8"?>
<!-- What launch-scripts/install puts in a prefix, but for the native parts; and that installer. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>

  <files>
    <file>
      <source>${project.basedir}/../launch-scripts/rapnet</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>${project.basedir}/../launch-scripts/install</source>
      <fileMode>0755</fileMode>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <directory>${project.basedir}/../launch-scripts/lib</directory>
      <outputDirectory>share/rapnet/launch-scripts/lib</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/../launch-scripts/jobs</directory>
      <outputDirectory>share/rapnet/jobs</outputDirectory>
    </fileSet>
    <!-- The part of the checkout that the native build reads. -->
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>src</outputDirectory>
      <includes>
        <include>pom.xml</include>
        <include>launch-scripts/lib/**</include>
        <include>mpi-solver/src/main/c/**</include>
        <include>mpi-solver/src/main/fortran/**</include>
        <include>mpi-solver/src/main/python/rapnet/*</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/../cluster-tests/src/examples</directory>
      <outputDirectory>share/rapnet/examples</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>share/rapnet</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>docs/**</include>
      </includes>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory>share/rapnet/lib</outputDirectory>
      <scope>runtime</scope>
      <fileMode>0644</fileMode>
    </dependencySet>
  </dependencySets>
</assembly>
