<Configuration>
  <Appenders>
    <Sluice name="sluice" log="orders" flushLevel="${sys:flushLevel:-WARN}" resourceType="generic_task"
        logDestinationProjectId="central" redirectToStdout="${sys:stdout:-false}"
        enhancers="dev.sluice.bridges.Stamp" mdcLabels="tenant" callerData="true"/>
  </Appenders>
  <Loggers>
    <Root level="trace">
      <AppenderRef ref="sluice"/>
    </Root>
  </Loggers>
</Configuration>
