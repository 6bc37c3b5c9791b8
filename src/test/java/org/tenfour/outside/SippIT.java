package org.tenfour.outside;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.Outside;
import org.tenfour.ServerProcess;
import org.tenfour.lab.Lab;
import org.tenfour.outside.Sipp.Account;

/** SIPp makes a group call, and another SIPp answers it. */
class SippIT {
  // SIPp takes its keys as text.
  private static final String K = "sixteen-letter-K";
  private static final String OP = "sixteen-bytes-OP";

  private static ServerProcess server;
  private static Lab lab;
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    Outside.program("sipp");
    server = ServerProcess.started();
    lab = Servers.labOf(server);
  }

  @AfterAll
  static void stop() {
    if (server != null) {
      server.close();
    }
  }

  @ParameterizedTest
  @CsvSource({"u1,AKAv1-MD5", "t1,AKAv1-MD5", "u1,MD5", "t1,MD5"})
  void callsUnchallengedOnTheRegisteredFlow(String transport, String algorithm) throws Exception {
    String name = "own-" + transport + algorithm.length();
    Account caller = account("caller-", name, algorithm);
    try (Sipp callee = callee(transport, name)) {
      run(transport, caller, "log-on", "invite", "hang-up");
      assertReleased(callee);
    }
  }

  @ParameterizedTest
  @CsvSource({"u1,AKAv1-MD5", "t1,AKAv1-MD5", "u1,MD5", "t1,MD5"})
  void isChallengedOnAnotherFlow(String transport, String algorithm) throws Exception {
    String name = "other-" + transport + algorithm.length();
    Account caller = account("caller-", name, algorithm);
    try (Sipp callee = callee(transport, name)) {
      run(transport, caller, "log-on");
      run(transport, caller, "invite", "invite-again", "hang-up");
      assertReleased(callee);
    }
  }

  private Sipp callee(String transport, String name) throws Exception {
    Account account = account("callee-", name, "AKAv1-MD5");
    server.rest().group(account.group(), "caller-" + name, account.user());
    return new Sipp(folder, server.port("sip.port"), transport, account, "log-on", "stand-by")
        .standingBy();
  }

  private void run(String transport, Account account, String... steps) throws Exception {
    try (Sipp sipp = new Sipp(folder, server.port("sip.port"), transport, account, steps)) {
      sipp.awaitSuccess();
    }
  }

  private static void assertReleased(Sipp callee) {
    callee.awaitLog("released");
    lab.assertNoCallIsLeft();
    Servers.assertCleanLog(server);
  }

  private static Account account(String role, String name, String algorithm) throws Exception {
    String user = role + name;
    String secrets;
    if (algorithm.equals("MD5")) {
      server.rest().user(user, "secret");
      secrets = "username=" + user + " password=secret";
    } else {
      HexFormat hex = HexFormat.of();
      lab.put(
          "users/" + user,
          "{'aka':{'k':'%s','opc':'%s'}}"
              .formatted(hex.formatHex(K.getBytes(UTF_8)), hex.formatHex(opc())));
      secrets =
          "username=%s@%s aka_K=%s aka_OP=%s aka_AMF=0x8000".formatted(user, Lab.DOMAIN, K, OP);
    }
    return new Account(user, "group-" + name, algorithm, secrets);
  }

  @SuppressWarnings("InsecureCryptoUsage") // OPc is defined as one AES block (TS 35.206 4.1)
  private static byte[] opc() throws GeneralSecurityException {
    Cipher aes = Cipher.getInstance("AES/ECB/NoPadding");
    aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(K.getBytes(UTF_8), "AES"));
    byte[] opc = aes.doFinal(OP.getBytes(UTF_8));
    for (int i = 0; i < opc.length; i++) {
      opc[i] ^= (byte) OP.charAt(i);
    }
    return opc;
  }
}
