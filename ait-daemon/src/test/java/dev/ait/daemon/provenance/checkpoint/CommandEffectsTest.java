package dev.ait.daemon.provenance.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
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
            npx tsc --noEmit && npx eslint . && ruff check src/a.py => nothing
            mvn -q -pl core clean test; ./gradlew :app:test; curl -s localhost:3000 => nothing
            ruff check --fix . => anywhere
            make format test => anywhere
            ./scripts/check.sh && node --version => nothing
            ./lint-fix.sh => anywhere
            ./bump --version 2 => anywhere
            curl -sO localhost/a.py => anywhere
            cp src/a.py b.py => nothing
            cp ../a.py src => names
            """)
    void readsWhatACommandWrites(String command, String expected) {
        CommandEffects effects = new CommandEffects(command);

        String found = (effects.names("src/a.py", Path.of("/top")) ? "names " : "")
                + (effects.writesAnywhere() ? "anywhere " : "")
                + (effects.imports() ? "imports " : "")
                + (effects.forks() ? "forks" : "");
        assertThat(found.isEmpty() ? "nothing" : found.strip()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            cargo build --release => Cargo.lock dist/app.js api_pb2.py
            make -j4 => Cargo.lock dist/app.js api_pb2.py
            npm install left-pad => Cargo.lock dist/app.js api_pb2.py
            npm run build && npm run codegen => Cargo.lock dist/app.js api_pb2.py src/builder.rs
            make tables => Cargo.lock dist/app.js api_pb2.py src/builder.rs
            """)
    void aBuildLeavesSourcesAlone(String command, String reached) {
        assertThat(Stream.of("Cargo.lock", "dist/app.js", "api_pb2.py", "src/builder.rs")
                        .filter(new CommandEffects(command)::mayReach))
                .containsExactly(reached.split(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '~', textBlock = """
            python3 -c "import pathlib; pathlib.Path('src', 'app.py').write_text('x')" => src/app.py
            node -e "fs.writeFileSync('src/lib.py', 'x')" => src/lib.py
            python3 -c "[open(f'src/part{n}.py', 'w').write('x') for n in (1, 2)]" => src/app.py src/lib.py
            python3 -c "[p.write_text('x') for p in Path().rglob('*.py')]" => src/app.py src/lib.py
            python3 -c "import tool; tool.run('src/app.py')" => src/app.py src/lib.py
            """)
    void inlineCodeReachesOnlyTheFilesThatItSpellsOut(String command, String reached) {
        assertThat(Stream.of("src/app.py", "src/lib.py").filter(new CommandEffects(command)::mayReach))
                .containsExactly(reached.split(" "));
    }
}
