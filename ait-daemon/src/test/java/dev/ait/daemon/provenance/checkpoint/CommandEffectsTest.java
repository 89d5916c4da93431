package dev.ait.daemon.provenance.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandEffectsTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '~', textBlock = """
            cd src && echo 'a; b' >> a.py 2>&1 => names
            sed -i 's/x$/y/' src/*.py => names
            rm -r ./src/ => names
            bash -lc "tee /top/src/a.py" => names
            python3 -c "open('src/a.py', 'w')" => names anywhere
            npx prettier --write src/a.py => names anywhere
            python3 src/a.py => anywhere
            for f in a b; do echo x > $f; done => anywhere
            npx jest -u => anywhere
            npm run dev & => anywhere forks
            CI=1 uv run pytest src/a.py | tail -5 > /dev/null => nothing
            grep -rn '>' src/a.py && sed -n 1p src/a.py => nothing
            git switch -c topic && git commit -am 'git stash pop' => nothing
            git -C . stash pop => imports
            git show main:src/a.py > src/a.py => imports
            echo 'never closed => nothing
            """)
    void readsWhatACommandWrites(String command, String expected) {
        CommandEffects effects = new CommandEffects(command);

        String found = (effects.names("src/a.py", Path.of("/top")) ? "names " : "")
                + (effects.writesAnywhere() ? "anywhere " : "")
                + (effects.imports() ? "imports " : "")
                + (effects.forks() ? "forks" : "");
        assertThat(found.isEmpty() ? "nothing" : found.strip()).isEqualTo(expected);
    }
}
