import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;

/**
 * Runs claim scripts in JEXL 2 or 3, with stand-ins for the parts of Apache CXF that they use.
 *
 * <p>Each line of the input is a script's path and the claims that it is given, as type and value;
 * each line of the output is the claims that it returns. All words are URL-encoded.
 */
public class RunJexl {
    public static class Claim {
        private final String type;
        private final List<Object> values = new ArrayList<>();

        Claim(String type, String... values) {
            this.type = type;
            this.values.addAll(List.of(values));
        }

        /** Older releases of CXF give a URI, and newer ones a string. */
        public Object getClaimType() {
            return type.startsWith("urn:") ? URI.create(type) : type;
        }

        public List<Object> getValues() {
            return values;
        }
    }

    public static class Helpers {
        public Claim create(String type, String... values) {
            return new Claim(type, values);
        }
    }

    static Function<Map<String, Object>, Object> compile(String version, String script) {
        Map<String, Object> functions = Map.of("claims", new Helpers());
        if (version.equals("2")) {
            var engine = new org.apache.commons.jexl2.JexlEngine();
            engine.setSilent(false);
            engine.setFunctions(functions);
            var compiled = engine.createScript(script);
            return context -> compiled.execute(new org.apache.commons.jexl2.MapContext(context));
        }
        var builder = new org.apache.commons.jexl3.JexlBuilder().silent(false).namespaces(functions);
        var compiled = builder.create().createScript(script);
        return context -> compiled.execute(new org.apache.commons.jexl3.MapContext(context));
    }

    static String decode(String word) {
        return URLDecoder.decode(word, StandardCharsets.UTF_8);
    }

    static String encode(Object word) {
        return URLEncoder.encode((String) word, StandardCharsets.UTF_8);
    }

    public static void main(String[] arguments) throws Exception {
        var scripts = new HashMap<String, Function<Map<String, Object>, Object>>();
        var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
        for (String line; (line = input.readLine()) != null; ) {
            String[] words = line.split(" ");
            String text = Files.readString(Path.of(decode(words[0])), StandardCharsets.US_ASCII);
            var given = new ArrayList<Claim>();
            for (int at = 1; at < words.length; at += 2) {
                given.add(new Claim(decode(words[at]), decode(words[at + 1])));
            }
            var context = new HashMap<String, Object>();
            context.put("sourceClaims", given);
            context.put("targetClaims", new ArrayList<Claim>());
            var script = scripts.computeIfAbsent(text, it -> compile(arguments[0], it));
            var output = new StringJoiner(" ");
            for (Object returned : (List<?>) script.apply(context)) {
                Claim claim = (Claim) returned;
                claim.values.forEach(value -> output.add(encode(claim.type)).add(encode(value)));
            }
            System.out.println(output);
        }
    }
}
