//! Line terminators, byte order marks and encodings of files, and dialect detection.

use encoding_rs::WINDOWS_1252;

use crate::support::*;

const PROGRAM: &str =
    "var n: integer; c: char;\nbegin\n  readln(n); // größer\n  read(c); writeln('Größe ', n, c)\nend.\n";

fn encode_utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// Returns equivalent encodings of `text`.
fn list_variants(text: &str) -> Vec<Vec<u8>> {
    let with_bom = format!("\u{feff}{text}");
    let texts = [
        text,
        &with_bom,
        &text.replace('\n', "\r\n"),
        &text.replace('\n', "\r"),
        text.trim_end(),
        &format!("{text}\x1a"),
    ];
    let utf16_variants =
        [encode_utf16(&with_bom, u16::to_le_bytes), encode_utf16(&with_bom, u16::to_be_bytes)];
    texts.map(|text| text.as_bytes().to_vec()).into_iter().chain(utf16_variants).collect()
}

#[test]
fn a_program_runs_in_any_file_format() {
    let whitespace_variants =
        [PROGRAM.replace("  ", "\t"), PROGRAM.replace("  ", "\u{a0}\u{a0}")].map(String::into_bytes);
    let legacy = WINDOWS_1252.encode(PROGRAM).0.into_owned();
    for bytes in list_variants(PROGRAM).into_iter().chain(whitespace_variants).chain([legacy]) {
        let ran = Folder::with(&[("p.pas", &bytes[..]), ("in", b"7\nx\n")]).wirthlab("run p.pas --input in");
        assert_eq!(ran.stdout, "Größe 7x\n", "{bytes:?}: {}", ran.stderr);
    }
}

#[test]
fn input_is_read_in_any_file_format() {
    for bytes in list_variants("7\nx\n") {
        let ran =
            Folder::with(&[("p.pas", PROGRAM.as_bytes()), ("in", &bytes)]).wirthlab("run p.pas --input in");
        assert_eq!(ran.stdout, "Größe 7x\n", "{bytes:?}: {}", ran.stderr);
    }
}

#[test]
fn error_positions_do_not_depend_on_the_file_format() {
    for bytes in list_variants("begin\n\n  { größer } x := 1\nend.\n") {
        let directory = Folder::with(&[("p.pas", bytes)]);
        assert!(
            directory
                .wirthlab("check p.pas")
                .stderr
                .contains("p.pas:3:14\n  |\n3 |   { größer } x := 1\n  |              ^\n")
        );
    }
}

#[test]
fn the_dialect_is_detected_by_extension_and_then_by_content() {
    let minpas = "PROGRAM p(output); VAR n : integer; BEGIN n := 7 / 2 END.";
    let cases = [
        ("a.PL0", "write(1).", "pl0", false),
        ("a.MinPas", minpas, "minpas", false),
        ("a.pas", "begin write(1) end.", "pascal-s", false),
        ("a.pas", "var x; begin x := 1 end.", "pl0", true),
        ("a.pas", "program p; var x: integer; begin ! x end.", "pl0", true),
        ("a.pas", "var x; begin call y end.", "pl0", true),
        // These three are valid PL/0, but are more likely invalid Pascal.
        ("a.pas", "var x: integer; begin x := 7 / 2 end.", "pascal-s", false),
        ("a.pas", "begin write(1) end", "pascal-s", false),
        ("a.txt", "var x: integer; begin if x != 1 then end.", "pascal-s", true),
        ("a.pas", "var x; begin writeln('x') end.", "pascal-s", false),
        ("a.pas", minpas, "pascal-s", false),
        ("a.txt", "begin write(1) end.", "pascal-s", true),
        ("a.txt", "const a = 1, b = 2; write(a).", "pl0", true),
        ("a", minpas, "minpas", true),
    ];
    for (name, text, dialect, is_guess) in cases {
        let report = Folder::with(&[(name, text)]).wirthlab(&format!("check --format json {name}")).json();
        assert_eq!(report["dialect"], dialect, "{name}: {text}");
        assert_eq!(report["diagnostics"][0]["severity"] == "note", is_guess, "{name}: {text}");
    }
    let classic = Folder::with(&[("a.pas", "var x; begin x := 1 end.")])
        .wirthlab("check --classic --format json a.pas");
    assert_eq!(classic.json()["dialect"], "pascal-s");
}
