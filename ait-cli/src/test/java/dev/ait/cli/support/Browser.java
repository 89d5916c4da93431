package dev.ait.cli.support;

import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openqa.selenium.ElementClickInterceptedException;
import org.openqa.selenium.ImmutableCapabilities;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.remote.RemoteWebDriver;

/** Headless Chromium with the sandbox's HOME and an empty profile. Without it, the test is skipped. */
public final class Browser {
    private static final Pattern PORT = Pattern.compile("started successfully on port ([0-9]+)");
    private static final String FLAGS = """
            --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
            --disable-component-update --disable-sync --disable-dev-shm-usage --window-size=1400,900""";

    /** Finds an enabled element by selector. If a text is given, finds the innermost one that contains it. */
    private static final String FIND = """
            return [...document.querySelectorAll(arguments[0])]
              .findLast((element) => !element.disabled && element.textContent.includes(arguments[1])) ?? null""";

    private final RemoteWebDriver driver;

    public Browser(Sandbox box) {
        Path chromium = Tools.require("chromium");
        RunningProcess server =
                box.outside().start(Tools.require("chromedriver").toString(), "--port=0");
        Await.until("chromedriver to start", () -> PORT.matcher(server.out()).find());
        String port =
                PORT.matcher(server.out()).results().findFirst().orElseThrow().group(1);
        List<String> flags = new ArrayList<>(List.of(FLAGS.split("\\s+")));
        if (System.getProperty("user.name").equals("root")) {
            flags.add("--no-sandbox");
        }
        driver = new RemoteWebDriver(
                url("http://127.0.0.1:" + port),
                new ImmutableCapabilities(
                        "goog:chromeOptions", Map.of("binary", chromium.toString(), "args", flags),
                        "goog:loggingPrefs", Map.of("browser", "WARNING")),
                false);
        box.onClose(driver::quit);
    }

    /** Runs {@code ait ui}, and opens the address that it prints. */
    public Browser enter(Shell repo) {
        return open(repo.ait("ui", "--no-open").text()).await(".connection", "live");
    }

    public Browser open(String address) {
        driver.get(address);
        return this;
    }

    /** Goes to an address of the same page, such as {@code #/stats}. */
    public Browser go(String fragment) {
        return open(address().split("#", -1)[0] + fragment);
    }

    public String address() {
        return driver.getCurrentUrl();
    }

    public Browser reload() {
        driver.navigate().refresh();
        return this;
    }

    /** Waits until the elements that match the selector together contain all these texts. */
    public Browser await(String selector, String... texts) {
        Await.until(
                () -> "%s in '%s' of:\n%s\n%s"
                        .formatted(List.of(texts), selector, script("return document.body.innerText"), problems()),
                () -> {
                    List<String> found = texts(selector);
                    return !found.isEmpty() && Stream.of(texts).allMatch(String.join("\n", found)::contains);
                });
        return this;
    }

    public Browser awaitNo(String selector) {
        Await.until(() -> "the end of " + texts(selector), () -> texts(selector).isEmpty());
        return this;
    }

    public List<String> texts(String selector) {
        List<?> found = (List<?>)
                script("return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent)", selector);
        return found.stream().map(String::valueOf).toList();
    }

    public Browser click(String selector, String text) {
        Await.until(() -> "'%s' to click in:\n%s".formatted(text, script("return document.body.innerText")), () -> {
            try {
                if (script(FIND, selector, text) instanceof WebElement element) {
                    element.click();
                    return true;
                }
            } catch (StaleElementReferenceException | ElementClickInterceptedException replacedOrMoved) {
                return false;
            }
            return false;
        });
        return this;
    }

    /** Types wherever the focus is. */
    public Browser press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
        return this;
    }

    public Object script(String body, Object... arguments) {
        return driver.executeScript(body, arguments);
    }

    /**
     * The console's errors since the last call, such as content security policy violations. Calls that the daemon
     * refused are left out.
     */
    public List<String> problems() {
        return driver.manage().logs().get("browser").getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.matches(".*/api/.*status of 40[0-9].*"))
                .toList();
    }

    private static URL url(String text) {
        try {
            return URI.create(text).toURL();
        } catch (MalformedURLException e) {
            throw new UncheckedIOException(e);
        }
    }
}
