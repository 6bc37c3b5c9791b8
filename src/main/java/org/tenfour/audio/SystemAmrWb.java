package org.tenfour.audio;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** AMR-WB from the system's libvo-amrwbenc and libopencore-amrwb. */
final class SystemAmrWb implements AmrWb {
  /** Throws a LinkageError when either library is absent. */
  SystemAmrWb() {
    VoAmrWbEnc.exit(VoAmrWbEnc.init());
    OpencoreAmrWb.exit(OpencoreAmrWb.init());
  }

  @Override
  public Encoder encoder(int mode) {
    Codecs.checkMode(mode);
    return new SystemEncoder(mode);
  }

  @Override
  public Decoder decoder() {
    return new SystemDecoder();
  }

  private static NativeLibrary library(String name, String prefix) {
    FunctionMapper mapper = (library, method) -> prefix + method.getName();
    // Only the development packages install the name without a version.
    String file = Platform.isLinux() ? "lib" + name + ".so.0" : name;
    return NativeLibrary.getInstance(file, Map.of(Library.OPTION_FUNCTION_MAPPER, mapper));
  }

  private static Pointer open(@Nullable Pointer state) {
    if (state == null) {
      throw new IllegalStateException("the codec is closed");
    }
    return state;
  }

  private static final class VoAmrWbEnc {
    static {
      Native.register(VoAmrWbEnc.class, library("vo-amrwbenc", "E_IF_"));
    }

    static native Pointer init();

    static native int encode(Pointer state, int mode, short[] samples, byte[] frame, int dtx);

    static native void exit(Pointer state);
  }

  private static final class OpencoreAmrWb {
    static {
      Native.register(OpencoreAmrWb.class, library("opencore-amrwb", "D_IF_"));
    }

    static native Pointer init();

    static native void decode(Pointer state, byte[] frame, short[] samples, int badFrame);

    static native void exit(Pointer state);
  }

  private static final class SystemEncoder implements Encoder {
    private final int mode;
    private final byte[] frame = new byte[Codecs.MAX_FRAME_OCTETS];
    private @Nullable Pointer state = VoAmrWbEnc.init();

    SystemEncoder(int mode) {
      this.mode = mode;
    }

    @Override
    public byte[] encode(short[] samples) {
      Codecs.checkSamples(samples);
      return Arrays.copyOf(frame, VoAmrWbEnc.encode(open(state), mode, samples, frame, 0));
    }

    @Override
    public void close() {
      if (state != null) {
        VoAmrWbEnc.exit(state);
        state = null;
      }
    }
  }

  private static final class SystemDecoder implements Decoder {
    private @Nullable Pointer state = OpencoreAmrWb.init();

    @Override
    public short[] decode(byte @Nullable [] frame) {
      short[] samples = new short[FRAME_SAMPLES];
      byte[] padded = Arrays.copyOf(Codecs.decodable(frame), Codecs.MAX_FRAME_OCTETS + 1);
      OpencoreAmrWb.decode(open(state), padded, samples, 0);
      return samples;
    }

    @Override
    public void close() {
      if (state != null) {
        OpencoreAmrWb.exit(state);
        state = null;
      }
    }
  }
}
