<#-- A line for each library, with tabs between its fields. ThirdPartyNotices reads it. -->
<#list dependencyMap as entry>
<#assign pom = entry.getKey()/>
${pom.groupId}	${pom.artifactId}	${pom.version}	${pom.url!""}	${entry.getValue()?join("; ")}
</#list>
