// Starts the installed browsers for the tests and the benchmark, cut off from all but 127.0.0.1.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, firefox } from "playwright-core";

const BROWSERS = {
  chromium: {
    type: chromium,
    commands: ["chromium", "chromium-browser", "google-chrome", "chrome.exe"],
    options: {
      args: [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--no-first-run",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    },
  },
  firefox: {
    type: firefox,
    commands: ["firefox-esr", "firefox", "firefox.exe"],
    options: {
      // This channel drives an unpatched Firefox, over WebDriver BiDi. playwright-core is pinned, since
      // 1.66 sends a command that Firefox 153 ESR does not know.
      channel: "moz-firefox",
      firefoxUserPrefs: {
        "app.normandy.enabled": false,
        "datareporting.healthreport.uploadEnabled": false,
        "datareporting.policy.dataSubmissionEnabled": false,
        "datareporting.usage.uploadEnabled": false,
        "dom.push.connection.enabled": false,
        "network.captive-portal-service.enabled": false,
        "network.connectivity-service.enabled": false,
        "network.dns.disabled": true,
        "network.trr.mode": 5,
        "toolkit.telemetry.enabled": false,
        "toolkit.telemetry.unified": false,
      },
    },
  },
};

/** Launches "chromium" or "firefox", from PATH or from TAGWIRE_CHROMIUM or TAGWIRE_FIREFOX. */
export function launchBrowser(name, moreFirefoxPrefs) {
  const { type, commands, options } = BROWSERS[name];
  const variable = `TAGWIRE_${name.toUpperCase()}`;
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = commands.flatMap((command) => folders.map((folder) => join(folder, command)));
  const executablePath = process.env[variable] ?? candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error(`${name} is not on PATH; install it, or set ${variable} to its path`);
  const firefoxUserPrefs = { ...options.firefoxUserPrefs, ...moreFirefoxPrefs };
  return type.launch({ ...options, executablePath, firefoxUserPrefs });
}
