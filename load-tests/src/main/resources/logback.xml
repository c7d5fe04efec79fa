<!-- Keeps the frameworks' own lines out of the measurements. -->
<configuration>
  <root level="OFF"/>
</configuration>
