<?xml version="1.0" encoding="UTF-8"?>
<!-- Builds deepopf-VERSION.tar.gz from the libraries that Maven put in target/package. -->
<project default="archive" xmlns:unless="ant:unless"
         xmlns:select="antlib:org.apache.tools.ant.types.resources.selectors">
  <property name="stage" location="${target}/package"/>
  <property name="name" value="deepopf-${version}"/>

  <!-- The words that each library has for the platform, in its paths. -->
  <condition property="os" value="linux(?!-android)"><contains string="${platform}" substring="linux"/></condition>
  <condition property="os" value="darwin|osx|mac"><contains string="${platform}" substring="macosx"/></condition>
  <property name="os" value="\bwin"/>
  <condition property="arch" value="aarch64|arm64" else="x86[-_]64|amd64|x64">
    <contains string="${platform}" substring="arm64"/>
  </condition>

  <!-- Writes a jar again without debug symbols, and without other platforms' native libraries. -->
  <macrodef name="slim">
    <attribute name="jar"/>
    <sequential>
      <local name="file"/>
      <pathconvert property="file"><fileset dir="${stage}/lib" includes="@{jar}"/></pathconvert>
      <move file="${file}" tofile="${stage}/whole.jar" overwrite="true"/>
      <zip destfile="${file}">
        <restrict>
          <zipfileset src="${stage}/whole.jar"/>
          <select:none>
            <select:name regex="\.dSYM/"/>
            <select:name casesensitive="false"
                regex="^(?!(?=.*(${os}))(?=.*(${arch}))).*\.(so|so\.\d+|dll|dylib|jnilib|a)$"/>
          </select:none>
        </restrict>
      </zip>
    </sequential>
  </macrodef>

  <target name="archive">
    <copy file="${target}/deepopf-cli-${version}.jar" todir="${stage}/lib" overwrite="true"/>
    <java classname="org.deepopf.cli.internal.Main" fork="true" failonerror="true"
          output="${stage}/deepopf.bash" logerror="true">
      <classpath><fileset dir="${stage}/lib"/></classpath>
      <jvmarg value="--enable-native-access=ALL-UNNAMED"/>
      <arg value="completion"/>
    </java>
    <slim jar="deepopf-engine-*.jar"/>
    <slim jar="onnxruntime-*.jar"/>
    <slim jar="jna-*.jar"/>
    <slim jar="jline-native-*.jar"/>
    <slim jar="lz4-java-*.jar"/>
    <slim jar="snappy-java-*.jar"/>
    <slim jar="zstd-jni-*.jar"/>
    <copy todir="${stage}/licences"><fileset dir="src/package/licences"/></copy>
    <copy file="../LICENSE" tofile="${stage}/licences/Apache-2.0.txt"/>
    <java classname="org.deepopf.cli.internal.packaging.ThirdPartyNotices" fork="true" resultproperty="notices">
      <classpath><pathelement location="${target}/classes"/><fileset dir="${stage}/lib"/></classpath>
      <arg file="${stage}"/>
      <arg file="src/package/supplements.json"/>
    </java>
    <condition property="complete"><equals arg1="${notices}" arg2="0"/></condition>
    <delete file="${target}/${name}.tar.gz"/>
    <delete dir="${stage}" unless:set="complete"/>
    <fail unless="complete" message="The third-party notices are incomplete. The lines above say what to add."/>
    <tar destfile="${target}/${name}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="src/main/dist" prefix="${name}" includes="bin/*" filemode="755"/>
      <tarfileset dir="${stage}" prefix="${name}" includes="lib/*.jar,THIRD-PARTY.txt"/>
      <tarfileset file="${stage}/deepopf.bash" prefix="${name}/completion"/>
      <tarfileset dir=".." prefix="${name}" excludes="demo/remake,examples/*/target/**"
                  includes="LICENSE,README.md,docs/**,demo/**,deploy/**,examples/**"/>
    </tar>
    <!-- A library that has been dropped or upgraded must not linger for the next build. -->
    <delete dir="${stage}"/>
  </target>
</project>
