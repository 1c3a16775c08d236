//! Programs, input and expected output that are encoded in a code page.

use std::process::Command;

use encoding_rs::{Encoding, GBK, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use crate::support::*;

const ECHO: &str =
    "var c: char; begin write('Привет, '); while not eoln do begin read(c); write(c) end; writeln end.";

fn encode(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    encoding.encode(text).0.into_owned()
}

#[test]
fn code_pages_are_guessed_with_a_note_and_can_be_overruled() {
    for (encoding, greeting) in [(GBK, "你好，世界，这是一个程序"), (WINDOWS_1251, "Привет, это программа")]
    {
        let directory =
            Folder::with(&[("p.pas", encoding.encode(&format!("begin write('{greeting}') end.")).0)]);
        let ran = directory.wirthlab("run p.pas");
        assert_eq!(ran.stdout, greeting);
        assert!(ran.stderr.contains(encoding.name()));
    }
    let directory = Folder::with(&[("p.pas", b"begin write('\xe4') end.")]);
    assert_eq!(directory.wirthlab("run p.pas --encoding windows-1251").stdout, "д");
    assert_eq!(directory.wirthlab("run p.pas --encoding utf-8").status, 2);
}

#[test]
fn a_letter_of_the_programs_page_is_one_char_and_one_column() {
    let western = "var c: char; begin c := 'é'; write(c, ord(c), 'Größe':8, chr(228)) end.";
    let russian = "var n: array ['а'..'я'] of integer; c: char;
        begin c := 'д'; case c of 'д': write('да'); 'н': write('нет') end; n['Я'] := 1 end.";
    let directory = Folder::with(&[
        ("w.pas", encode(WINDOWS_1252, western)),
        ("r.pas", encode(WINDOWS_1251, russian)),
        ("m.minpas", encode(WINDOWS_1252, "PROGRAM p(output); BEGIN write('é'); write(ord('é')) END.")),
    ]);
    assert_eq!(directory.wirthlab("run w.pas --encoding cp1252").stdout, "é233   Größeä");
    assert_eq!(directory.wirthlab("run m.minpas --encoding cp1252").stdout, "é233");
    let ran = directory.wirthlab("run r.pas --encoding cp1251 --format json").json();
    assert_eq!([&ran["output"], &ran["globals"]["c"]], ["да", "д"]);
    assert_eq!(ran["halt"]["message"], "index 'Я' is not in 'а'..'я'");
}

#[test]
fn input_is_transcoded_to_the_programs_code_page() {
    let utf16 = "\u{feff}Иван\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
    for input in ["Иван\n".into(), encode(WINDOWS_1251, "Иван\r\n"), utf16] {
        let directory = Folder::with(&[("p.pas", encode(WINDOWS_1251, ECHO)), ("data", input)]);
        assert_eq!(directory.wirthlab("run p.pas --input data").stdout, "Привет, Иван\n");
    }
}

#[test]
fn code_pages_have_their_common_aliases() {
    let cases: [(&str, &[u8], &str); 7] = [
        ("cp437", b"\xc9\xcd\xbb", "╔═╗"),
        ("CP850", b"a\xa4o", "año"),
        ("ibm852", b"b\x88\xa5d", "błąd"),
        ("cp866", b"\xa4\xa0", "да"),
        ("cp936", b"\xc4\xe3\xba\xc3", "你好"),
        ("win1251", b"\xe4\xe0", "да"),
        ("65001", "да".as_bytes(), "да"),
    ];
    for (name, bytes, text) in cases {
        let directory = Folder::with(&[("p.pas", [b"begin write('", bytes, b"') end."].concat())]);
        assert_eq!(directory.wirthlab(&format!("run p.pas --encoding {name}")).stdout, text, "{name}");
    }
    assert_eq!(wirthlab("run examples/power.pas --encoding cp1").status, 2);
}

#[test]
fn case_files_are_in_utf8_or_in_the_programs_code_page() {
    let copy = "var c: char; begin while not eoln do begin read(c); write(c) end; writeln end.";
    for (page, program, input, output) in [
        (WINDOWS_1251, "begin writeln('да') end.", "", "да"),
        (WINDOWS_1251, ECHO, "Иван", "Привет, Иван"),
        (WINDOWS_1251, copy, "Иван", "Иван"),
        (WINDOWS_1250, "begin writeln('się') end.", "", "się"),
        (GBK, "begin writeln('是') end.", "", "是"),
    ] {
        for case_encoding in [page, encoding_rs::UTF_8] {
            let run_test = |expected: &str| {
                let [input, expected] =
                    [input, expected].map(|text| encode(case_encoding, &format!("{text}\r\n")));
                Folder::with(&[("p.pas", encode(page, program)), ("p.in", input), ("p.out", expected)])
                    .wirthlab(&format!("test . --encoding {}", page.name()))
            };
            assert_eq!(run_test(output).status, 0, "{}", run_test(output).stdout);
            assert_eq!(run_test(&format!("{output}!")).status, 1);
        }
    }
}

#[test]
fn a_program_without_a_code_page_is_compared_by_bytes() {
    let run_test = |expected: &str| {
        let [input, expected] = ["Иван\n", expected].map(|text| encode(WINDOWS_1251, text));
        let source = "var s: string; begin readln(s); writeln(s) end.";
        Folder::with(&[("p.pas", source.into()), ("p.in", input), ("p.out", expected)]).wirthlab("test .")
    };
    assert_eq!(run_test("Иван \r\n").status, 0);
    let failed = run_test("Олег\r\n");
    assert!(failed.status == 1 && failed.stdout.contains("the .out file is not UTF-8"), "{}", failed.stdout);
}

#[test]
fn a_note_names_the_cause_of_undecodable_text() {
    let utf16: Vec<u8> = "begin end.".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let directory =
        Folder::with(&[("utf16.pas", &utf16[..]), ("bad.pas", b"\xef\xbb\xbf{ \xff } begin end.")]);
    assert!(directory.wirthlab("check utf16.pas").stderr.contains("UTF-16 without a byte order mark"));
    assert_eq!(directory.wirthlab("check utf16.pas --encoding utf-16le").status, 0);
    assert!(directory.wirthlab("check bad.pas").stderr.contains("malformed UTF-8"));
}

#[test]
fn a_multibyte_letter_in_utf8_gets_one_specific_error() {
    let multibyte = "is no `char`: in UTF-8 it takes 2 bytes";
    for (name, text, message) in [
        ("p.pas", "var c: char; begin c := 'é' end.", multibyte),
        ("p.pas", "var a: array ['а'..'я'] of char; begin end.", multibyte),
        ("p.pas", "var c: char; begin case c of 'д': end end.", multibyte),
        ("p.minpas", "PROGRAM p(output); BEGIN write('é') END.", multibyte),
        ("p.pas", "var größe: integer; begin größe := 1; write(größe) end.", "`größe` cannot be a name"),
        ("p.pl0", "begin счёт := 1; write(счёт) end.", "`счёт` cannot be a name"),
    ] {
        for strategy in ["fsys", "repair"] {
            let report = Folder::with(&[(name, text)])
                .wirthlab(&format!("check {name} --format json --recovery {strategy}"))
                .json();
            assert!(report["errors"] == 1 && report["repaired_source"].is_null(), "{report}");
            assert!(report["diagnostics"][0]["message"].as_str().unwrap().contains(message), "{report}");
        }
    }
}

#[test]
fn a_diff_applies_in_the_files_own_encoding() {
    let text = "begin\n  if 1 < 2 writeln('größer, für später')\nend.\n";
    let encoders: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| encode(WINDOWS_1252, text),
        |text| format!("\u{feff}{text}").into(),
        |text| (text.replace('\n', "\r\n") + "\x1a").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().into(),
    ];
    for (encode_file, name) in
        encoders.iter().flat_map(|encoder| ["p.pas", "./my work/two words.pas"].map(|name| (encoder, name)))
    {
        for tool in [
            &["patch", "-p0", "--batch", "-i", "diff"][..],
            &["git", "-c", "core.autocrlf=false", "apply", "-p0", "diff"],
        ] {
            let directory = Folder::with(&[(name, encode_file(text))]);
            let diff =
                command(&format!("check --diff '{name}'")).current_dir(directory.path("")).output().unwrap();
            std::fs::write(directory.path("diff"), diff.stdout).unwrap();
            // The tests require only Rust, so a tool that is not installed is skipped.
            if let Ok(applied) =
                Command::new(tool[0]).args(&tool[1..]).current_dir(directory.path("")).output()
            {
                let fixed = encode_file(&text.replace("2 w", "2 then w"));
                assert_eq!(std::fs::read(directory.path(name)).unwrap(), fixed, "{tool:?} {applied:?}");
            }
        }
    }
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let ran = Folder::with(&[("p.pas", utf16)]).wirthlab("check --diff p.pas");
    assert!(ran.stderr.contains("this diff cannot be applied") && ran.stdout.contains("+  if 1 < 2 then"));
}

#[test]
fn only_literals_make_a_guessed_code_page_the_programs_encoding() {
    let run = |literal: &[u8], input: &str| {
        let source = [
            b"{ Gr\xf6\xdfe f\xfcr sp\xe4ter } var s: string; begin readln; readln(s); writeln('",
            literal,
            b"', s) end.",
        ];
        Folder::with(&[("p.pas", source.concat()), ("input", input.into())])
            .wirthlab("run p.pas --input input")
    };
    assert_eq!(run(b"", "\nŁódź\n").stdout, "Łódź\n");
    assert_eq!(run(b"f\xfcr ", "Łódź is skipped\nKöln\nŁódź is not read\n").stdout, "für Köln\n");
    let halted = run(b"f\xfcr ", "\r\nKöln Łódź\r\n");
    assert_eq!((halted.status, &*halted.stdout), (3, ""));
    assert!(halted.stderr.contains("`Ł` (U+0141), which windows-1252"), "{}", halted.stderr);
}

#[test]
fn malformed_utf16_input_halts_the_program() {
    let source = "var s: string; begin readln(s); writeln(s) end.";
    let directory = Folder::with(&[("p.pas", source.as_bytes()), ("input", b"\xff\xfea\0\0\xd8b\0\n\0")]);
    let ran = directory.wirthlab("run p.pas --input input --format json").json();
    assert_eq!(ran["halt"]["reason"], "invalid character in input");
}
