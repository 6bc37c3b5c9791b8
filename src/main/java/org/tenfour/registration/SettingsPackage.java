package org.tenfour.registration;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tenfour.publication.Change;
import org.tenfour.publication.EventPackage;
import org.tenfour.publication.Publication;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.AnswerMode;

/** The poc-settings event package (RFC 4354). */
final class SettingsPackage implements EventPackage<SettingsPackage.State> {
  /** What one client has set. */
  record State(@Nullable AnswerMode answerMode, @Nullable Integer profileIndex) {}

  private final Registrar registrar;
  private final Consumer<SettingsChanged> observers;

  SettingsPackage(Registrar registrar, Consumer<SettingsChanged> observers) {
    this.registrar = registrar;
    this.observers = observers;
  }

  @Override
  public String name() {
    return "poc-settings";
  }

  @Override
  public String encode(State state) {
    return Objects.toString(state.answerMode(), "")
        + ","
        + Objects.toString(state.profileIndex(), "");
  }

  @Override
  public State decode(String stored) {
    String[] fields = stored.split(",", -1);
    return new State(
        fields[0].isEmpty() ? null : AnswerMode.valueOf(fields[0]),
        fields[1].isEmpty() ? null : Integer.valueOf(fields[1]));
  }

  @Override
  public boolean isRegistered(McpttId user, ClientId client) {
    return registrar.isRegistered(user, client);
  }

  @Override
  public void announce(Change<State> change) {
    if (!byClient(change.before()).equals(byClient(change.after()))) {
      observers.accept(new SettingsChanged(change.user()));
    }
  }

  private static Map<ClientId, State> byClient(List<Publication<State>> publications) {
    return publications.stream().collect(Collectors.toMap(Publication::client, Publication::state));
  }
}
