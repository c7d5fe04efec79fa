package dev.sluice.redact;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.internal.redact.RedactionRules;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HiddenKeysTest {
  private static final UnaryOperator<String> MASKER =
      RedactionRules.NONE.withKeys(List.of("password", "authorization", "cookie", "密码")).masker();

  /** In each of these, the secret is what stands between « and ». */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Login[user=ann, password=«{bcrypt}$2a$10$abc»]",
        "Login[password=«x]!y», user=ann] left",
        "Login[password=«two, or (3) words»] left",
        "Login[password=«\"a\" b», user=ann]",
        "Login{password='«it's»', user='ann'}",
        "Outer[login=Login[password=«x»], id=3]",
        "[Login[password=«x»], Login[user=bob]]",
        "{password=«a}$b»}",
        "Key[password=«-----BEGIN KEY-----\nab\ncd=\n-----END KEY-----», id=1]",
        "password: «-----BEGIN KEY-----\nab\n-----END KEY-----»\nnext line",
        "password:\t«x»",
        "password: «correct horse»\nnext line",
        "password: «x», user: ann",
        "password: «|\n  line one\n\n  line two»\nuser: ann",
        "user=ann password=«a b» status=ok",
        "password=«ab&cd»",
        "user=ann&password=«a;b»&page=2",
        "Server=db;Password=«a b»;Pooling=true",
        "password => «x»",
        "java -Dpassword=«x» -Duser=ann",
        "run --password «x» --user=ann",
        "{\"password\":\n  \"«a\\\"b»\",\"n\":1}",
        "{\"password\":«123»,\"n\":1}",
        "{\"password\":«{\"a\":[\"}\"]}»,\"n\":1}",
        "{'password': '«x»', 'n': 1}",
        "{\"body\":\"{\\\"password\\\":\\\"«a\\\\\\\"b»\\\",\\\"n\\\":1}\"}",
        "{\"config\":\"user=a\\npassword=«x»\"}",
        "{\"name\":\"password\",\"value\":\"«x»\"}",
        "<property name=\"password\" value=\"«x»\"/>",
        "form-data; name=\"password\"\r\n\r\n«x y»\r\n--boundary",
        "GET /login?user[password]=«x»&page=2 200",
        "GET /login?user%5Bpassword%5D=«x» 200",
        "next=%2Flogin%3Fpassword%3D«x»%26page%3D2",
        "<a><ns:password kind=\"plain\">«<![CDATA[a<b]]>»</ns:password></a>",
        "&lt;password&gt;«x»&lt;/password&gt;",
        "Authorization: «Negotiate abc==»\r\nAccept: */*",
        "Authorization: «Digest user=\"a\", response=\"b\"»\nAccept: */*",
        "{Authorization=«ApiKey abc», Accept=*/*}",
        "Cookie: «theme=dark; SESSION=x»\nAccept: */*",
        "cookie=«theme=dark; SESSION=x»",
        "postgres://app:«p@ss/w»@localhost:5432/db",
        "用户密码：«x»",
        "[Cookie:«\"a=1\", \"b=x\"», Host:\"h\"]",
        "[Authorization:«\"Digest user=\"a\", response=\"b\"\"», Host:\"h\"]",
        "{\"cookie\":\"«a=1»\",\"host\":\"h\"}",
        "Config: password: «|\r\n  a\r\n\r\n  b»\r\nnext",
        "<entry key=\"password\">«x»</entry>",
        "<name>password</name><value>«x»</value>",
        "<input name=\"password\" id=\"p\" value=\"«x»\">",
        "name=\"password\"; filename=\"k\"\r\ncontent-length: 1\r\n\r\n«x»\r\n--b",
        "[\"tool\",\"--password\",\"«x»\"]",
        "[tool, --password, «x»]",
        "{&#034;password&#034;:&#034;«x»&#034;}",
        "{\\x22password\\x22:\\x22«x»\\x22}",
        "%22password%22+%3A«+%22x%22»",
        "failed [password=«x»]\nCaused by: java.io.IOException: refused [db]",
        "failed for Login[password=«x»]\n\tat a.B.c(B.java:1)"
      })
  void secret_isHidden_andTheRestStays(String marked) {
    assertThat(MASKER.apply(marked.replaceAll("[«»]", "")))
        .isEqualTo(marked.replaceAll("(?s)«.*»", "REDACTED"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "userPassword=x",
        "password reset for ann",
        "password_hint=x",
        "/login?password=&page=2",
        "http://host:80/a@b"
      })
  void otherText_stays(String text) {
    assertThat(MASKER.apply(text)).isEqualTo(text);
  }
}
