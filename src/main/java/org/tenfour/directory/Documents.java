package org.tenfour.directory;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.function.Function;
import org.tenfour.settings.SettingsException;

/** Reads the JSON documents in the database. */
final class Documents {
  private static final ObjectMapper JSON = new ObjectMapper();

  private Documents() {}

  static <T> T read(String entry, String document, Function<JsonNode, T> reader) {
    try {
      return reader.apply(JSON.readTree(document));
    } catch (JsonProcessingException e) {
      throw new SettingsException("the stored " + entry + " is damaged");
    } catch (InvalidEntryException e) {
      throw new SettingsException(
          "the stored " + entry + " was written by a newer version of Tenfour (" + e.path() + ")");
    }
  }
}
