<Configuration>
  <Appenders>
    <Console name="OUT"><PatternLayout pattern="%msg%n"/></Console>
    <Async name="ASYNC"><AppenderRef ref="OUT"/></Async>
  </Appenders>
  <Loggers>
    <Logger name="apart" level="INFO" additivity="false"><AppenderRef ref="OUT"/></Logger>
    <Root level="INFO"><AppenderRef ref="ASYNC"/></Root>
  </Loggers>
</Configuration>
