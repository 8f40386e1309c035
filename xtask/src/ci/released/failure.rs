//! What a failed test printed, as one line that is the same on every machine.

use std::sync::LazyLock;

use regex::Regex;

/// The line above a panic's message, with the file and the line of the panic.
static PANIC: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"panicked at (.+):(\d+):\d+:\n").expect("the pattern is valid"));

/// A long message loses its middle. Its end has the two values of an `assert_eq`.
const FIRST_WORDS: usize = 12;
const LAST_WORDS: usize = 10;

/// The place and the message of the first panic, or else the error that ended an example.
pub fn summary(printed: &str) -> String {
    let text = match PANIC.captures(printed) {
        Some(panic) => {
            let (whole, [file, line]) = panic.extract();
            let rest = printed.split_once(whole).map_or("", |(_, rest)| rest);
            let message = rest.split("\nnote: run with").next().unwrap_or(rest);
            // A release's own files never change, and only they have relative paths.
            match file.rsplit_once(['/', '\\']) {
                Some((_, name)) if std::path::Path::new(file).is_absolute() => {
                    format!("{name}: {message}")
                }
                _ => format!("{}:{line}: {message}", file.replace('\\', "/")),
            }
        }
        None => printed[printed.rfind("Error: ").unwrap_or(0)..].into(),
    };
    let mut words = Vec::from_iter(text.split_whitespace());
    if words.len() > FIRST_WORDS + LAST_WORDS {
        words.splice(FIRST_WORDS..words.len() - LAST_WORDS, ["..."]);
    }
    words.join(" ")
}

#[test]
fn only_the_first_panic_counts_and_only_a_releases_own_file_keeps_its_line() {
    let panic = |file| {
        format!(
            "running 1 test\nthread 'a' (77) panicked at {file}:12:5:\nnot equal\n  left: 1\n\
             note: run with `RUST_BACKTRACE=1`\nthread 'a' (77) panicked at b.rs:1:1:\nlater"
        )
    };
    assert_eq!(
        summary(&panic("tests/a.rs")),
        "tests/a.rs:12: not equal left: 1"
    );
    assert_eq!(
        summary(&panic(concat!(env!("CARGO_MANIFEST_DIR"), "/spi.rs"))),
        "spi.rs: not equal left: 1"
    );
    assert_eq!(summary("step 1\nError: NoMinimum\n"), "Error: NoMinimum");
    assert_eq!(
        summary("a b c d e f g h i j k l m n o p q r s t u v w x y z"),
        "a b c d e f g h i j k l ... q r s t u v w x y z"
    );
}
