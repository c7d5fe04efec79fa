package com.example.gson;

import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** It answers with Gson, which reads fields and leaves out nulls. */
@SpringBootApplication
@RestController
public class Notes {
  public record Note(String text, String author) {}

  @GetMapping("/note")
  Note note() {
    return new Note("buy tea", null);
  }
}
