package org.tenfour.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrustedProxyTest {
  private static List<TrustedProxy> read(String text) {
    return new Settings(Map.of("trusted.proxies", text)).get(Keys.TRUSTED_PROXIES);
  }

  @Test
  void nobodyIsTrustedByDefault() {
    assertThat(new Settings(Map.of()).get(Keys.TRUSTED_PROXIES)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "192.0.2.1,9,true",
    "192.0.2.2,5060,true",
    "192.0.2.2,5061,false",
    "192.0.2.3,5060,false",
    "2001:db8::1,9,true",
    "2001:db8::2,5060,true",
    "2001:db8::2,9,false"
  })
  void anEntryCoversItsPortOrItsWholeHost(String host, int port, boolean covered) {
    List<TrustedProxy> cores = read("192.0.2.1, 192.0.2.2:5060 2001:db8::1,[2001:db8::2]:5060");
    assertThat(cores.stream().anyMatch(core -> core.covers(new InetSocketAddress(host, port))))
        .isEqualTo(covered);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.0.0.0",
        "192.0.2.1:0",
        "192.0.2.1:65536",
        "192.0.2.0/24",
        "sip:192.0.2.1",
        "1.2.3"
      })
  void aBadEntryIsRefused(String entry) {
    assertThatThrownBy(() -> read(entry)).hasMessageContaining("trusted.proxies is '" + entry);
  }
}
