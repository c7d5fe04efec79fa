<configuration>
  <appender name="OUT" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>%msg%n</pattern></encoder>
  </appender>
  <appender name="ASYNC" class="ch.qos.logback.classic.AsyncAppender">
    <appender-ref ref="OUT"/>
  </appender>
  <logger name="apart" additivity="false"><appender-ref ref="OUT"/></logger>
  <root level="INFO"><appender-ref ref="ASYNC"/></root>
</configuration>
