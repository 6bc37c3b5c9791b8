package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;

/**
 * How a link's audio is treated.
 *
 * @param gainFromRadio in decibels
 * @param gainToRadio in decibels
 * @param leadIn silence before speech, while a transmitter comes up or a trunked channel is granted
 * @param jitterBuffer how long speech for the radios waits for packets that are late
 * @param squelchTail the longest burst that is ignored when it follows our own transmission
 * @param talkLimit after this a transmitter counts as stuck
 */
public record RadioTuning(
    int gainFromRadio,
    int gainToRadio,
    Duration leadIn,
    Duration jitterBuffer,
    Duration squelchTail,
    Duration talkLimit) {
  private static final int MAX_GAIN = 30;

  static RadioTuning read(Fields fields, Gateway gateway) {
    return new RadioTuning(
        fields.number("gainFromRadio", -MAX_GAIN, MAX_GAIN).orElse(0),
        fields.number("gainToRadio", -MAX_GAIN, MAX_GAIN).orElse(0),
        Duration.ofMillis(fields.number("leadInMillis", 0, 2000).orElse(0)),
        Duration.ofMillis(fields.number("jitterBufferMillis", 0, 1000).orElse(20)),
        Duration.ofMillis(
            fields.number("squelchTailMillis", 0, 3000).orElse(gateway.signals() ? 0 : 300)),
        fields.seconds("talkLimit", Duration.ofHours(1)).orElse(Duration.ofSeconds(60)));
  }

  void write(ObjectNode json) {
    json.put("gainFromRadio", gainFromRadio)
        .put("gainToRadio", gainToRadio)
        .put("leadInMillis", Math.toIntExact(leadIn.toMillis()))
        .put("jitterBufferMillis", Math.toIntExact(jitterBuffer.toMillis()))
        .put("squelchTailMillis", Math.toIntExact(squelchTail.toMillis()))
        .set("talkLimit", Fields.inSeconds(talkLimit));
  }
}
