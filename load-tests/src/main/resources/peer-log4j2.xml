<!-- All loggers are asynchronous, through the context selector. -->
<Configuration>
  <Appenders>
    <RandomAccessFile name="file" fileName="${sys:file}" immediateFlush="false">
      <JsonTemplateLayout eventTemplateUri="classpath:GcpLayout.json"/>
    </RandomAccessFile>
  </Appenders>
  <Loggers>
    <Logger name="checkout" level="info" includeLocation="false">
      <AppenderRef ref="file"/>
    </Logger>
    <Root level="off"/>
  </Loggers>
</Configuration>
