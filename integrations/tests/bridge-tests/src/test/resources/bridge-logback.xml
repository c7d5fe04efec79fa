<configuration>
  <appender name="SLUICE" class="dev.sluice.logback.SluiceAppender">
    <log>orders</log>
    <flushLevel>${flushLevel:-WARN}</flushLevel>
    <resourceType>generic_task</resourceType>
    <logDestinationProjectId>central</logDestinationProjectId>
    <redirectToStdout>${stdout:-false}</redirectToStdout>
    <enhancer>dev.sluice.bridges.Stamp</enhancer>
    <mdcLabels>tenant</mdcLabels>
    <callerData>true</callerData>
  </appender>
  <root level="TRACE">
    <appender-ref ref="SLUICE"/>
  </root>
</configuration>
