package org.tenfour.container;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Setting;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsException;

/** Tries every port before anything slow starts or any data is written. */
final class Ports {
  private Ports() {}

  static void checkFree(Settings settings) {
    for (Setting<Integer> port :
        List.of(Keys.SIP_PORT, Keys.SIP_TLS_PORT, Keys.HTTP_PORT, Keys.HTTPS_PORT)) {
      InetSocketAddress address =
          new InetSocketAddress(settings.get(Keys.BIND), settings.get(port));
      try (ServerSocket socket = new ServerSocket()) {
        socket.bind(address);
        if (port.equals(Keys.SIP_PORT)) {
          new DatagramSocket(address).close();
        }
      } catch (IOException e) {
        throw new SettingsException(
            "cannot listen on "
                + NetUtil.toSocketAddressString(
                    NetUtil.toAddressString(address.getAddress()), address.getPort())
                + " (settings bind and "
                + port.key()
                + "): "
                + e.getMessage());
      }
    }
  }
}
