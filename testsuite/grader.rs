//! `wirthlab test`.

use crate::support::*;

const DOUBLE: &str = "var n; begin ? n; ! 2 * n end.";

fn create_class() -> Folder {
    let files = [
        ("cases/one.in", "1"),
        ("cases/one.out", "2  \r\n"),
        ("cases/two.in", "2"),
        ("cases/two.out", "4\n\n"),
        ("class/=cmd.pl0", DOUBLE),
        ("class/b/endless.pl0", "while 1 = 1 do."),
        ("class/b/flood.pas", "begin while true do write(1:1000) end."),
        ("class/c/faulty.minpas", "PROGRAM p(output); BEGIN x END."),
        (
            "class/c/square.pas",
            "var n: integer; begin read(n); writeln(n * n); if n = 1 then writeln('<&\x1b>') end.",
        ),
        ("class/c/notes.txt", "not a program"),
    ];
    Folder::with(&files)
}

#[test]
fn submissions_are_isolated() {
    let ran = create_class().wirthlab("test class --cases cases --max-steps 100000");
    assert_eq!(ran.status, 1);
    insta::assert_snapshot!(ran.stdout.replace('\\', "/"));
}

#[test]
fn machine_readable_reports_escape_text() {
    let directory = create_class();
    let report = |format: &str| {
        finish(
            command(&format!("test . --cases ../cases --max-steps 100000 --format {format}"))
                .current_dir(directory.path("class")),
            b"",
        )
    };
    let json = report("json").json();
    assert_eq!(
        (&json["passed"], &json["failed"], &json["results"][0]["steps"]),
        (&3.into(), &7.into(), &8.into())
    );
    let csv = report("csv").stdout;
    let cells: Vec<_> = csv::Reader::from_reader(csv.as_bytes())
        .into_records()
        .flat_map(|row| row.unwrap().iter().map(str::to_owned).collect::<Vec<_>>())
        .collect();
    assert!(cells.len() == 60 && cells.iter().all(|cell| !cell.starts_with(['=', '+', '-', '@'])));
    let xml = report("junit").stdout;
    assert!(xml.contains(r#"tests="10" "#) && xml.contains("&lt;&amp;␛&gt;"), "{xml}");
}

#[test]
fn trailing_whitespace_counts_only_with_exact() {
    let directory = Folder::with(&[
        ("deep/er/p.pl0", DOUBLE),
        ("deep/er/p.in", "4"),
        ("deep/er/p.out", "8 \r\n"),
        ("lonely.pl0", "?"),
    ]);
    assert!(directory.wirthlab("test .").stdout.ends_with("1 passed, 0 failed\n"));
    let exact = directory.wirthlab("test . --exact");
    assert!(exact.status == 1 && exact.stdout.contains(r"-8 \r\n"), "{}", exact.stdout);
}

#[cfg(unix)]
#[test]
fn an_unreadable_submission_is_a_failed_case() {
    let directory = Folder::with(&[("good.pl0", "! 1."), ("good.out", "1"), ("gone.out", "1")]);
    std::os::unix::fs::symlink("nowhere", directory.path("gone.pl0")).unwrap();
    let report = directory.wirthlab("test . --format json").json();
    assert_eq!(
        [&report["results"][0]["verdict"], &report["results"][1]["verdict"]],
        ["unreadable", "passed"]
    );
}

#[test]
fn finding_no_cases_is_an_error() {
    let directory = Folder::with(&[("p.pl0", DOUBLE)]);
    for arguments in ["test .", "test . --cases .", "test missing"] {
        let ran = directory.wirthlab(arguments);
        assert!(ran.status == 2 && ran.stderr.starts_with("error: "), "{arguments}");
    }
}

#[test]
fn every_skipped_file_gets_a_note() {
    let files = [
        ("cases/one.in", "1"),
        ("cases/one.out", "2"),
        ("cases/two.in", "2"),
        ("class/a.pl0", DOUBLE),
        ("class/b.txt", DOUBLE),
        ("class/.git/HEAD", ""),
    ];
    let ran = Folder::with(&files).wirthlab("test class --cases cases");
    assert_eq!(
        ran.stderr.replace('\\', "/"),
        "note: left out class/b.txt: its extension names no dialect\nnote: left out cases/two.in: it has no .out file\n"
    );
    assert_eq!(ran.status, 0);
}

#[test]
fn one_submission_can_be_graded_by_itself() {
    assert!(
        create_class().wirthlab("test class/=cmd.pl0 --cases cases").stdout.ends_with("2 passed, 0 failed\n")
    );
}

#[test]
fn macos_metadata_files_are_skipped() {
    let directory = Folder::with(&[
        ("class/a.pl0", "write(1)."),
        ("class/__MACOSX/a.pl0", "\0\x05"),
        ("cases/one.out", "1\n"),
        ("cases/._one.out", "\0\x05"),
        ("cases/._two.in", "\0\x05"),
    ]);
    let ran = directory.wirthlab("test class --cases cases");
    assert!(ran.stdout.ends_with("1 passed, 0 failed\n") && ran.stderr.is_empty(), "{}", ran.transcript());
}
