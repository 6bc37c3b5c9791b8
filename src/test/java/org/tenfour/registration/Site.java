package org.tenfour.registration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.enterprise.event.Event;
import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Credentials;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged.AliasChanged;
import org.tenfour.directory.DirectoryChanged.GroupChanged;
import org.tenfour.directory.DirectoryChanged.UserChanged;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.directory.Permissions;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.settings.Settings;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.auth.DigestAlgorithm;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;
import org.tenfour.wire.xml.LocationConfiguration;

/** What the beans stand on: a directory in memory, a clock, counters and a registrar. */
public final class Site implements Directory, DirectoryView {
  public static final String DOMAIN = "mcptt.example";

  private final Map<String, User> users = new ConcurrentHashMap<>();
  private final Map<String, Group> groups = new ConcurrentHashMap<>();
  private final Map<String, FunctionalAlias> aliases = new ConcurrentHashMap<>();
  public final ManualScheduler clock = new ManualScheduler();
  public final MeterRegistry meters = new SimpleMeterRegistry();
  public final Settings settings =
      new Settings(Map.of("registration.min-expires", "60s", "registration.max-expires", "7200s"));
  public final Registrar registrar = new Registrar(this, settings, clock, meters);

  public static User person(String name, Credentials credentials, int n2, Permissions permissions) {
    String uri = "sip:" + name + "@" + DOMAIN;
    return new User(
        name,
        new McpttId(uri),
        new PublicId(uri),
        name,
        credentials,
        n2,
        4,
        permissions,
        DOMAIN,
        List.of(),
        5,
        LocationConfiguration.OFF);
  }

  public static User person(String name, String password, Credentials.AkaKeys aka) {
    Credentials credentials =
        new Credentials(password == null ? null : digests(name, password), aka);
    return person(name, credentials, 20, Permissions.DEFAULT);
  }

  public static GroupId groupId(String name) {
    return new GroupId("sip:" + name + "@" + DOMAIN);
  }

  public static Flow flow(int host, int port) {
    return new Flow(Transport.UDP, new InetSocketAddress("127.0.0." + host, port), 0);
  }

  /** The refusal that a call throws, or that the stage it waits for fails with. */
  public static Refusal refusalOf(ThrowingCallable call) {
    Throwable thrown = catchThrowable(call);
    Throwable cause = thrown instanceof CompletionException ? thrown.getCause() : thrown;
    assertThat(cause).isInstanceOf(RefusedException.class);
    return ((RefusedException) cause).refusal();
  }

  /** A CDI event source with one observer. */
  @SuppressWarnings("unchecked")
  public static <T> Event<T> eventTo(Consumer<T> observer) {
    return (Event<T>)
        Proxy.newProxyInstance(
            Site.class.getClassLoader(),
            new Class<?>[] {Event.class},
            (proxy, method, arguments) -> {
              observer.accept((T) arguments[0]);
              return null;
            });
  }

  public UserChanged put(User user) {
    return new UserChanged(users.put(user.name(), user), user);
  }

  public AliasChanged put(FunctionalAlias alias) {
    return new AliasChanged(aliases.put(alias.name(), alias), alias);
  }

  public GroupChanged putGroup(String name, User... members) {
    Map<McpttId, Member> listed = new LinkedHashMap<>();
    for (User user : members) {
      listed.put(user.id(), new Member(user.id(), 1, false, false, true, true, true, true));
    }
    Group group =
        new Group(
            name,
            groupId(name),
            name,
            Group.Type.PREARRANGED,
            listed,
            10,
            false,
            false,
            CallPolicy.DEFAULT);
    return new GroupChanged(groups.put(name, group), group);
  }

  public UserChanged delete(User user) {
    return new UserChanged(users.remove(user.name()), null);
  }

  public GroupChanged deleteGroup(String name) {
    return new GroupChanged(groups.remove(name), null);
  }

  public void register(User user, String client) {
    List<Contact> contact = List.of(new Contact("sip:" + client + "@127.0.0.1", Map.of()));
    String callId = UUID.randomUUID().toString();
    registrar.register(
        new Register(
            user,
            flow(1, 5060),
            false,
            new ClientId(client),
            callId,
            1,
            contact,
            OptionalLong.empty()));
  }

  @Override
  public DirectoryView view() {
    return this;
  }

  @Override
  public Optional<User> user(McpttId id) {
    return users.values().stream().filter(user -> user.id().equals(id)).findFirst();
  }

  @Override
  public Optional<User> user(PublicId id) {
    return users.values().stream().filter(user -> user.publicId().equals(id)).findFirst();
  }

  @Override
  public Optional<User> userNamed(String name) {
    return Optional.ofNullable(users.get(name));
  }

  @Override
  public Optional<Group> group(GroupId id) {
    return groups.values().stream().filter(group -> group.id().equals(id)).findFirst();
  }

  @Override
  public Optional<Group> groupNamed(String name) {
    return Optional.ofNullable(groups.get(name));
  }

  private static Credentials.Digests digests(String name, String password) {
    byte[] secret = password.getBytes(UTF_8);
    String qualified = name + "@" + DOMAIN;
    return new Credentials.Digests(
        DigestAlgorithm.MD5.ha1(name, DOMAIN, secret),
        DigestAlgorithm.MD5.ha1(qualified, DOMAIN, secret),
        DigestAlgorithm.SHA_256.ha1(name, DOMAIN, secret),
        DigestAlgorithm.SHA_256.ha1(qualified, DOMAIN, secret));
  }

  @Override
  public Optional<FunctionalAlias> alias(AliasId id) {
    return aliases.values().stream().filter(alias -> alias.id().equals(id)).findFirst();
  }

  @Override
  public Optional<FunctionalAlias> aliasNamed(String name) {
    return Optional.ofNullable(aliases.get(name));
  }
}
