package com.example.gateway;

import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Spring Cloud Gateway. Its route is in its properties. */
@SpringBootApplication
public class Gateway {}
