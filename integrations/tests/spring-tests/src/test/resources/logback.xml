<!-- Keeps the broker quiet, also before Spring Boot has started. -->
<configuration>
  <appender name="CONSOLE" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%level %logger: %message%n</pattern>
    </encoder>
  </appender>
  <root level="ERROR">
    <appender-ref ref="CONSOLE"/>
  </root>
</configuration>
