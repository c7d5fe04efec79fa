package com.example.mvc;

import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Spring MVC with JPA. Its answer tells how many statements it has sent. */
@SpringBootApplication
@RestController
public class Library {
  private static final Logger LOG = LoggerFactory.getLogger(Library.class);

  @Entity(name = "Book")
  public static class Book {
    @Id long id;
    @ElementCollection List<String> authors = new ArrayList<>();

    @JdbcTypeCode(SqlTypes.JSON)
    Map<String, String> details;

    public List<String> getAuthors() {
      return authors;
    }
  }

  @PersistenceContext EntityManager entities;

  @GetMapping("/books/{id}")
  @Transactional
  public Map<String, Long> add(@PathVariable long id) {
    Book book = new Book();
    book.id = id;
    entities.persist(book);
    entities.flush();
    entities.clear();
    LOG.atInfo().addKeyValue("book", entities.find(Book.class, id)).log("added");
    SessionFactory sessions = entities.getEntityManagerFactory().unwrap(SessionFactory.class);
    return Map.of("statements", sessions.getStatistics().getPrepareStatementCount());
  }
}
