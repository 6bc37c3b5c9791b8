package org.tenfour.directory;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.directory.DirectoryChanged.AlertAreaChanged;
import org.tenfour.directory.DirectoryChanged.AliasChanged;
import org.tenfour.directory.DirectoryChanged.GroupChanged;
import org.tenfour.directory.DirectoryChanged.PartnerChanged;
import org.tenfour.directory.DirectoryChanged.RadioLinkChanged;
import org.tenfour.directory.DirectoryChanged.UserChanged;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsException;
import org.tenfour.store.Database;
import org.tenfour.store.ServerProperty;
import org.tenfour.wire.id.McpttId;

/**
 * The directory, with its write side. Changes happen one at a time and block: each is stored, then
 * put in force, then announced. One that cannot be stored throws a CompletionException.
 */
@Singleton
public final class StoredDirectory implements Directory {
  private static final Logger LOG = LoggerFactory.getLogger(StoredDirectory.class);
  private static final Pattern NAME = Pattern.compile("[\\w+][\\w.+-]{0,63}");
  private static final String DOMAIN_PROPERTY = "domain";

  /** An entry as it now stands, and whether it is new. */
  public record Saved<T>(T entry, boolean created) {}

  private final Settings settings;
  private final String domain;
  private final List<String> serviceIdentities;
  private final Database database;
  private final Consumer<DirectoryChanged> observers;
  private volatile Snapshot view;

  @Inject
  StoredDirectory(Settings settings, Database database, Event<DirectoryChanged> event) {
    this(settings, database, (Consumer<DirectoryChanged>) event::fire);
  }

  /**
   * Loads what is stored.
   *
   * @throws SettingsException if that does not fit the domain or the service identities
   */
  public StoredDirectory(
      Settings settings, Database database, Consumer<DirectoryChanged> observers) {
    this.settings = settings;
    this.database = database;
    this.observers = observers;
    domain = settings.get(Keys.DOMAIN);
    serviceIdentities =
        Stream.of(
                settings.get(Keys.PSI_PARTICIPATING),
                settings.get(Keys.PSI_TERMINATING),
                settings.get(Keys.PSI_CONTROLLING),
                "cms",
                "gms")
            .map(user -> "sip:" + user + "@" + domain)
            .toList();
    view = database.read(entities -> load(entities, settings));
  }

  /** Being an observer also makes the container load the directory before it takes requests. */
  void checkServiceIdentities(@Observes Startup startup) {
    for (String uri : serviceIdentities) {
      Optional<String> holder = view.holder(uri);
      if (holder.isPresent()) {
        throw new SettingsException(
            "the service identity " + uri + " of a psi setting belongs to " + holder.get());
      }
    }
  }

  @Override
  public Snapshot view() {
    return view;
  }

  /**
   * Creates or replaces a user, given in the form of the REST API.
   *
   * @throws InvalidEntryException for a bad name or field
   * @throws IdentityTakenException if the ID or the public ID is another's
   */
  public synchronized Saved<User> putUser(String name, JsonNode json) {
    checkName(name);
    User before = view.userNamed(name).orElse(null);
    User user = UserJson.read(name, json, domain, before == null ? null : before.credentials());
    claim(user.id().uri(), "user " + name);
    claim(user.publicId().uri(), "user " + name);
    commit(
        entities -> entities.merge(new UserEntity(user)),
        view.replacingUser(before, user),
        new UserChanged(before, user));
    return new Saved<>(user, before == null);
  }

  /** Like {@link #putUser}. */
  public synchronized Saved<Group> putGroup(String name, JsonNode json) {
    checkName(name);
    Group before = view.groupNamed(name).orElse(null);
    Group group = GroupJson.read(name, json, domain);
    claim(group.id().uri(), "group " + name);
    requireNoRadio(group.id().uri());
    TemporaryGroups.check(group, view);
    Snapshot next = view.replacingGroup(before, group);
    commit(
        entities -> entities.merge(new GroupEntity(group)),
        next,
        new GroupChanged(inForce(view, before), inForce(next, group)));
    return new Saved<>(group, before == null);
  }

  /** Like {@link #putUser}. */
  public synchronized Saved<FunctionalAlias> putAlias(String name, JsonNode json) {
    checkName(name);
    FunctionalAlias before = view.aliasNamed(name).orElse(null);
    FunctionalAlias alias = AliasJson.read(name, json, domain);
    claim(alias.id().uri(), "functional alias " + name);
    requireNoRadio(alias.id().uri());
    commit(
        entities -> entities.merge(new AliasEntity(alias)),
        view.replacingAlias(before, alias),
        new AliasChanged(before, alias));
    return new Saved<>(alias, before == null);
  }

  /** Like {@link #putUser}. An area has no identity. */
  public synchronized Saved<AlertArea> putAlertArea(String name, JsonNode json) {
    checkName(name);
    AlertArea before = view.alertAreaNamed(name).orElse(null);
    AlertArea area = AlertAreaJson.read(name, json);
    commit(
        entities -> entities.merge(new AlertAreaEntity(area)),
        view.replacingAlertArea(before, area),
        new AlertAreaChanged(before, area));
    return new Saved<>(area, before == null);
  }

  /** Like {@link #putUser}. A partner is named by its domain. */
  public synchronized Saved<Partner> putPartner(String name, JsonNode json) {
    Partner before = view.partner(name).orElse(null);
    Partner partner = PartnerJson.read(name.toLowerCase(Locale.ROOT), json, settings);
    PartnerJson.checkAgainst(partner, domain, view.partners());
    commit(
        entities -> entities.merge(new PartnerEntity(partner)),
        view.replacingPartner(partner.domain(), partner),
        new PartnerChanged(before, partner));
    return new Saved<>(partner, before == null);
  }

  /** Like {@link #putUser}. */
  public synchronized Saved<RadioLink> putRadioLink(String name, JsonNode json) {
    checkName(name);
    RadioLink before = view.radioLinkNamed(name).orElse(null);
    RadioLink link =
        RadioLinkJson.read(name, json, domain, before == null ? null : before.gateway());
    for (McpttId user : link.users()) {
      if (view.homeOf(user).isPresent()) {
        throw new IdentityTakenException(user.uri(), "a user who is homed at a partner");
      }
      claim(user.uri(), view.user(user).map(entry -> "user " + entry.name()).orElse(""));
    }
    replaceLink(entities -> entities.merge(new RadioLinkEntity(link)), name, before, link);
    return new Saved<>(link, before == null);
  }

  /** Whether there was such a link. */
  public synchronized boolean deleteRadioLink(String name) {
    Optional<RadioLink> before = view.radioLinkNamed(name);
    before.ifPresent(
        link ->
            replaceLink(
                entities -> entities.remove(entities.find(RadioLinkEntity.class, name)),
                name,
                link,
                null));
    return before.isPresent();
  }

  private void replaceLink(
      Consumer<EntityManager> change,
      String name,
      @Nullable RadioLink before,
      @Nullable RadioLink after) {
    Snapshot next = view.replacingRadioLink(name, after);
    List<RadioLink> both = Stream.of(before, after).filter(Objects::nonNull).toList();
    List<DirectoryChanged> events = new ArrayList<>();
    both.stream()
        .flatMap(link -> link.users().stream())
        .distinct()
        .filter(id -> view.user(id).isPresent() != next.user(id).isPresent())
        .forEach(
            id ->
                events.add(
                    new UserChanged(view.user(id).orElse(null), next.user(id).orElse(null))));
    both.stream()
        .flatMap(link -> link.groups().stream())
        .distinct()
        .filter(id -> !view.group(id).equals(next.group(id)))
        .forEach(
            id ->
                events.add(
                    new GroupChanged(view.group(id).orElse(null), next.group(id).orElse(null))));
    events.add(new RadioLinkChanged(before, after));
    commit(change, next, events.toArray(DirectoryChanged[]::new));
  }

  private static @Nullable Group inForce(Snapshot at, @Nullable Group entry) {
    return entry == null ? null : at.group(entry.id()).orElse(entry);
  }

  /** Whether there was such a partner. */
  public synchronized boolean deletePartner(String name) {
    Optional<Partner> before = view.partner(name);
    before.ifPresent(
        partner ->
            commit(
                entities -> entities.remove(entities.find(PartnerEntity.class, partner.domain())),
                view.replacingPartner(partner.domain(), null),
                new PartnerChanged(partner, null)));
    return before.isPresent();
  }

  /** Whether there was such a user. Groups go on listing them, as they may list anybody. */
  public synchronized boolean deleteUser(String name) {
    Optional<User> before = view.userNamed(name);
    before.ifPresent(
        user ->
            commit(
                entities -> entities.remove(entities.find(UserEntity.class, name)),
                view.replacingUser(user, null),
                new UserChanged(user, null)));
    return before.isPresent();
  }

  /** Whether there was such a group. */
  public synchronized boolean deleteGroup(String name) {
    Optional<Group> before = view.groupNamed(name);
    before.ifPresent(
        group ->
            commit(
                entities -> entities.remove(entities.find(GroupEntity.class, name)),
                view.replacingGroup(group, null),
                new GroupChanged(inForce(view, group), null)));
    return before.isPresent();
  }

  /** Whether there was such an alias. */
  public synchronized boolean deleteAlias(String name) {
    Optional<FunctionalAlias> before = view.aliasNamed(name);
    before.ifPresent(
        alias ->
            commit(
                entities -> entities.remove(entities.find(AliasEntity.class, name)),
                view.replacingAlias(alias, null),
                new AliasChanged(alias, null)));
    return before.isPresent();
  }

  /** Whether there was such an area. */
  public synchronized boolean deleteAlertArea(String name) {
    Optional<AlertArea> before = view.alertAreaNamed(name);
    before.ifPresent(
        area ->
            commit(
                entities -> entities.remove(entities.find(AlertAreaEntity.class, name)),
                view.replacingAlertArea(area, null),
                new AlertAreaChanged(area, null)));
    return before.isPresent();
  }

  private void commit(Consumer<EntityManager> change, Snapshot next, DirectoryChanged... events) {
    database
        .write(change.andThen(entities -> ServerProperty.set(entities, DOMAIN_PROPERTY, domain)))
        .join();
    view = next;
    for (DirectoryChanged event : events) {
      try {
        observers.accept(event);
      } catch (RuntimeException e) {
        LOG.error("A change to the directory is in force, but acting on it failed", e);
      }
    }
  }

  private void claim(String uri, String claimant) {
    Optional<String> holder =
        serviceIdentities.contains(uri) ? Optional.of("the service itself") : view.holder(uri);
    if (holder.isPresent() && !holder.get().equals(claimant)) {
      throw new IdentityTakenException(uri, holder.get());
    }
  }

  private void requireNoRadio(String uri) {
    List<RadioLink> links = view.linksOf(new McpttId(uri));
    if (!links.isEmpty()) {
      throw new IdentityTakenException(uri, "a user of radio link " + links.get(0).name());
    }
  }

  private static void checkName(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new InvalidEntryException(
          "$.name", "a name has 1 to 64 of A-Z a-z 0-9 _ + . - and starts with neither . nor -");
    }
  }

  private static Snapshot load(EntityManager entities, Settings settings) {
    String domain = settings.get(Keys.DOMAIN);
    Optional<String> stored = ServerProperty.get(entities, DOMAIN_PROPERTY);
    if (stored.isEmpty()) { // nothing was ever stored, so spare the first start its queries
      return Snapshot.of(domain, List.of(), List.of(), List.of(), List.of(), List.of(), List.of());
    }
    List<UserEntity> users = all(entities, UserEntity.class);
    List<GroupEntity> groups = all(entities, GroupEntity.class);
    List<AliasEntity> aliases = all(entities, AliasEntity.class);
    if (!stored.get().equals(domain)
        && !(users.isEmpty() && groups.isEmpty() && aliases.isEmpty())) {
      throw new SettingsException(
          ("setting domain is %s, but the stored identities and password hashes are for %s;"
                  + " set that domain, or use another data folder or database")
              .formatted(domain, stored.get()));
    }
    List<Partner> partners =
        all(entities, PartnerEntity.class).stream().map(row -> row.toPartner(settings)).toList();
    if (partners.stream().anyMatch(partner -> partner.domain().equals(domain))) {
      throw new SettingsException("setting domain is " + domain + ", which is a stored partner's");
    }
    return Snapshot.of(
        domain,
        users.stream().map(row -> row.toUser(domain)).toList(),
        groups.stream().map(row -> row.toGroup(domain)).toList(),
        aliases.stream().map(row -> row.toAlias(domain)).toList(),
        all(entities, AlertAreaEntity.class).stream().map(AlertAreaEntity::toArea).toList(),
        partners,
        all(entities, RadioLinkEntity.class).stream().map(row -> row.toLink(domain)).toList());
  }

  /** By criteria, since the first JPQL query costs a start its whole parser. */
  private static <T> List<T> all(EntityManager entities, Class<T> type) {
    var query = entities.getCriteriaBuilder().createQuery(type);
    return entities
        .createQuery(query.select(query.from(type)))
        .setHint("org.hibernate.readOnly", true)
        .getResultList();
  }
}
