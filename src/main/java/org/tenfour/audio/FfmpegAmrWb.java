package org.tenfour.audio;

import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.ShortPointer;
import org.jspecify.annotations.Nullable;

/** AMR-WB from the FFmpeg build that Maven fetches, for a machine with nothing installed. */
final class FfmpegAmrWb implements AmrWb {
  private static final int[] BIT_RATES = {
    6600, 8850, 12650, 14250, 15850, 18250, 19850, 23050, 23850
  };

  private final AVCodec encoding;
  private final AVCodec decoding;

  /** Throws a LinkageError when the build is for another platform. */
  FfmpegAmrWb() {
    avutil.av_log_set_level(avutil.AV_LOG_QUIET);
    encoding = avcodec.avcodec_find_encoder_by_name("libvo_amrwbenc");
    decoding = avcodec.avcodec_find_decoder_by_name("libopencore_amrwb");
    if (encoding == null || decoding == null) {
      throw new UnsatisfiedLinkError("this FFmpeg build has no AMR-WB");
    }
  }

  @Override
  public Encoder encoder(int mode) {
    Codecs.checkMode(mode);
    return new FfmpegEncoder(encoding, BIT_RATES[mode]);
  }

  @Override
  public Decoder decoder() {
    return new FfmpegDecoder(decoding);
  }

  private static void check(int result) {
    if (result < 0) {
      throw new IllegalStateException("FFmpeg's AMR-WB codec failed with error " + result);
    }
  }

  /** The native objects that either direction needs. */
  private abstract static class Context implements AutoCloseable {
    final AVCodecContext context;
    final AVFrame samples = avutil.av_frame_alloc();
    final AVPacket packet = avcodec.av_packet_alloc();
    private boolean closed;

    Context(AVCodec codec, int bitRate) {
      context = avcodec.avcodec_alloc_context3(codec);
      context.sample_rate(SAMPLE_RATE).sample_fmt(avutil.AV_SAMPLE_FMT_S16).bit_rate(bitRate);
      avutil.av_channel_layout_default(context.ch_layout(), 1);
      check(avcodec.avcodec_open2(context, codec, (AVDictionary) null));
    }

    final void checkOpen() {
      if (closed) {
        throw new IllegalStateException("the codec is closed");
      }
    }

    @Override
    public final void close() {
      if (!closed) {
        closed = true;
        avcodec.av_packet_free(packet);
        avutil.av_frame_free(samples);
        avcodec.avcodec_free_context(context);
      }
    }
  }

  private static final class FfmpegEncoder extends Context implements Encoder {
    private long position;

    FfmpegEncoder(AVCodec codec, int bitRate) {
      super(codec, bitRate);
      samples.nb_samples(FRAME_SAMPLES).format(avutil.AV_SAMPLE_FMT_S16).sample_rate(SAMPLE_RATE);
      avutil.av_channel_layout_default(samples.ch_layout(), 1);
      check(avutil.av_frame_get_buffer(samples, 0));
    }

    @Override
    public byte[] encode(short[] speech) {
      checkOpen();
      Codecs.checkSamples(speech);
      check(avutil.av_frame_make_writable(samples));
      new ShortPointer(samples.data(0)).put(speech, 0, FRAME_SAMPLES);
      samples.pts(position);
      position += FRAME_SAMPLES;
      check(avcodec.avcodec_send_frame(context, samples));
      check(avcodec.avcodec_receive_packet(context, packet));
      byte[] frame = new byte[packet.size()];
      packet.data().get(frame);
      avcodec.av_packet_unref(packet);
      return frame;
    }
  }

  private static final class FfmpegDecoder extends Context implements Decoder {
    FfmpegDecoder(AVCodec codec) {
      super(codec, 0);
    }

    @Override
    public short[] decode(byte @Nullable [] frame) {
      checkOpen();
      byte[] coded = Codecs.decodable(frame);
      check(avcodec.av_new_packet(packet, coded.length));
      packet.data().put(coded, 0, coded.length);
      check(avcodec.avcodec_send_packet(context, packet));
      avcodec.av_packet_unref(packet);
      check(avcodec.avcodec_receive_frame(context, samples));
      short[] speech = new short[FRAME_SAMPLES];
      new ShortPointer(samples.data(0)).get(speech);
      return speech;
    }
  }
}
