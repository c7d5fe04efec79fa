<configuration>
  <appender name="FILE" class="ch.qos.logback.core.FileAppender">
    <file>${file}</file>
    <immediateFlush>false</immediateFlush>
    <encoder class="net.logstash.logback.encoder.LogstashEncoder"/>
  </appender>
  <appender name="ASYNC" class="net.logstash.logback.appender.LoggingEventAsyncDisruptorAppender">
    <!-- Waits for room instead of dropping, like the other sides. -->
    <appendTimeout>-1</appendTimeout>
    <appender-ref ref="FILE"/>
  </appender>
  <logger name="checkout" level="INFO">
    <appender-ref ref="ASYNC"/>
  </logger>
  <root level="OFF"/>
</configuration>
