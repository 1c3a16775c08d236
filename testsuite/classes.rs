//! `wirthlab grade`.

use std::io::{Cursor, Write};

use serde_json::{Value, json};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::*;

const DOUBLE: &[u8] = b"var n: integer; begin read(n); writeln(2 * n) end.";
const SQUARE: &[u8] = b"var n: integer; begin read(n); writeln(n * n) end.";
const WRONG: &[u8] = b"begin writeln('<b>') end.";

type Files<'a> = &'a [(&'a str, &'a [u8])];

const TASKS: Files<'_> = &[
    ("tasks/double/one.in", b"1"),
    ("tasks/double/one.out", b"2"),
    ("tasks/double/two.in", b"4"),
    ("tasks/double/two.out", b"8"),
    ("tasks/square/three.in", b"3"),
    ("tasks/square/three.out", b"9"),
];

fn create_zip(files: Files<'_>) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn create_class(files: Files<'_>) -> Folder {
    Folder::with(&[TASKS, files].concat())
}

fn grade_students(directory: &Folder, arguments: &str) -> Vec<Value> {
    let ran = directory.wirthlab(&format!("grade --format json {arguments}"));
    assert_eq!(ran.status, 0, "{}", ran.stderr);
    ran.json()["students"].as_array().unwrap().clone()
}

/// Formats each row as `name score`, joined by commas.
fn format_scores(directory: &Folder, arguments: &str) -> String {
    let row = |row: &Value| format!("{} {}", row["student"].as_str().unwrap(), row["score"]);
    grade_students(directory, arguments).iter().map(row).collect::<Vec<_>>().join(", ")
}

#[test]
fn every_student_has_a_row_in_a_directory_and_in_a_zip() {
    let inner = create_zip(&[("work/double/main.pas", DOUBLE), ("__MACOSX/._square.pas", b"\0")]);
    let files: Files<'_> = &[
        ("class/A_1_assignsubmission_file_/Double.PAS", DOUBLE),
        ("class/A_1_assignsubmission_file_/my square (1).pas.txt", SQUARE),
        ("class/A_1_assignsubmission_onlinetext_/onlinetext.html", b"<p>begin; end</p>"),
        ("class/A_2_assignsubmission_file/square.lpr", b"begin x; end."),
        ("class/E\u{301}_3_assignsubmission_file_/work.zip", &inner),
        ("class/F_4_assignsubmission_file_/report.pdf", b"%PDF begin; end"),
        ("class/F_4_assignsubmission_file_/all.rar", b"Rar!"),
        ("class/G_5_assignsubmission_file_/broken.zip", b"PK"),
        ("class/H_6_assignsubmission_file_/program1.pas", DOUBLE),
        ("class/I_7_assignsubmission_file_double.pas", DOUBLE),
        ("class/index.html", b""),
    ];
    let directory = create_class(&[files, &[("export.zip", &create_zip(files))]].concat());
    assert_eq!(
        grade_students(&directory, "class --tasks tasks"),
        grade_students(&directory, "export.zip --tasks tasks")
    );
    std::fs::create_dir(directory.path("class/J_8_assignsubmission_file_")).unwrap();
    insta::assert_snapshot!(directory.wirthlab("grade class --tasks tasks").transcript().replace('\\', "/"));
}

#[test]
fn in_a_flat_export_the_latest_upload_counts() {
    let directory = create_class(&[
        ("class/a_b_11_99_double.pas", WRONG),
        ("class/a_b_LATE_11_100_double-1.pas", DOUBLE),
        ("class/c_12_200_double.pas", DOUBLE),
        ("class/c_12_201_double.pas", WRONG),
        ("class/square_13_300_double.pas", SQUARE),
        ("class/d_14_link.html", b""),
        ("class/Lab 1_e_attempt_2026-01-02-10-00-00_square.pas", WRONG),
        ("class/Lab 1_e_attempt_2026-01-03-09-00-00_square.pas", SQUARE),
        ("class/Lab 1_e_attempt_2026-01-03-09-00-00.txt", b"Name: e"),
        ("class/f_double.pas", DOUBLE),
        ("class/f_square.pas", SQUARE),
    ]);
    assert_eq!(format_scores(&directory, "class --tasks tasks"), "a_b 2, c 0, d 0, e 1, f 3, square 0");
    let notes =
        json!(["handed in late", "double: selected a_b_LATE_11_100_double-1.pas over a_b_11_99_double.pas"]);
    assert_eq!(grade_students(&directory, "class --tasks tasks/double")[0]["notes"], notes);
}

#[test]
fn candidates_are_ranked_in_the_documented_order() {
    for [selected, other] in [
        ["main.pas", "backup/double.pas"],
        ["double.pas", "a.pas"],
        ["double_final.pas", "double.pas"],
        ["double (2).pas", "double.pas"],
        ["double.pas", "double.pas~"],
        ["double.pas", "a/double.pas"],
    ] {
        let directory =
            create_class(&[(&format!("class/s/{selected}"), WRONG), (&format!("class/s/{other}"), DOUBLE)]);
        assert_eq!(grade_students(&directory, "class --tasks tasks/double")[0]["tasks"][0]["file"], selected);
    }
}

#[test]
fn a_file_is_assigned_to_the_best_matching_task() {
    let tasks = ["a", "b", "sum", "sumsq", "task1", "task10", "Übung 2"];
    let files =
        ["x_a.pas", "lab_b.pas", "mysum.pas", "SumSq.pas", "task01 (0).pas", "task10.pas", "ubung_2.pas"];
    assert_files_match_tasks(&tasks, &files);
}

fn assert_files_match_tasks(tasks: &[&str], files: &[&str]) {
    let paths = tasks
        .iter()
        .zip(files)
        .flat_map(|(task, file)| [format!("tasks/{task}/1.out"), format!("class/s/{file}")])
        .collect::<Vec<_>>();
    let directory = Folder::with(&paths.iter().map(|path| (path.as_str(), "")).collect::<Vec<_>>());
    let row = &grade_students(&directory, "class --tasks tasks")[0];
    assert_eq!(row["tasks"].as_array().unwrap().iter().map(|task| &task["file"]).collect::<Vec<_>>(), files);
    assert!(!row["notes"].to_string().contains("selected"), "{row}");
}

#[test]
fn task_matching_ignores_unrelated_numbers_and_words() {
    for (tasks, files) in [
        (["1", "2"], ["1 (2).pas", "2-1.pas"]),
        (["1", "2"], ["task1_v2.pas", "task2_v1.pas"]),
        (["1", "2"], ["hw2_1.pas", "hw2_2.pas"]),
        (["1", "2"], ["1/project1.pas", "2/project1.pas"]),
        (["ex1", "ex1b"], ["ex1_brown.pas", "ex1b_brown.pas"]),
        (["task1", "task2"], ["my task-1.pas", "task-2.pas"]),
    ] {
        assert_files_match_tasks(&tasks, &files);
    }
}

#[test]
fn students_are_neither_merged_nor_split() {
    for (paths, names) in [
        (&["export/a/x.pas", "export/b/x.pas", "list.csv"][..], "a b"),
        (&["a/double/x.pas", "a/square/x.pas"], "a"),
        (
            &["G/1/a_1_assignsubmission_file_/x.pas", "G/2/b_2_assignsubmission_file_/x.pas", "G/index.html"],
            "a b",
        ),
        (&["L_a_c_attempt_2026-01-02-10-00-00_x.pas", "L_b_c_attempt_2026-01-02-10-00-00_x.pas"], "a_c b_c"),
        (&["s_2026_01_a.pas", "s_2026_02_b.pas"], "s_2026_01_a s_2026_02_b"),
        (&["a_double.pas", "a (1).pas", "b.pdf", "c/x.pas", "README.txt"], "a b c"),
    ] {
        let paths: Vec<_> = paths.iter().map(|path| format!("class/{path}")).collect();
        let directory = create_class(&paths.iter().map(|path| (path.as_str(), DOUBLE)).collect::<Vec<_>>());
        let rows = grade_students(&directory, "class --tasks tasks");
        assert_eq!(
            rows.iter().map(|row| row["student"].as_str().unwrap()).collect::<Vec<_>>().join(" "),
            names
        );
    }
}

#[test]
fn the_code_page_of_zip_entry_names_is_guessed() {
    let (name, placeholder) = ("Иванова Мария", b"?????????????");
    let mut zip = create_zip(&[("?????????????/double.pas", DOUBLE)]);
    while let Some(index) = zip.windows(placeholder.len()).position(|bytes| bytes == placeholder) {
        zip[index..][..placeholder.len()].copy_from_slice(&encoding_rs::IBM866.encode(name).0);
    }
    let directory = create_class(&[("class.zip", &zip)]);
    assert_eq!(format_scores(&directory, "class.zip --tasks tasks"), format!("{name} 2"));
    let stderr = directory.wirthlab("grade class.zip --tasks tasks").stderr;
    assert!(stderr.contains("entry names are not UTF-8, and were read as IBM866"), "{stderr}");
}

#[test]
fn the_stored_task_file_is_read() {
    let directory = create_class(&[
        ("tasks/double/task.toml", include_bytes!("stored/task.toml")),
        ("class/a/ex1.pl0", b"var n; begin read(n); write(n + 4) end."),
        ("class/b/ex1.pl0", b"var n; begin ? n; ! 2 * n end."),
        ("class/c/ex1b.pl0", b"while 1 = 1 do."),
        ("class/d/double.pas", DOUBLE),
    ]);
    assert_eq!(format_scores(&directory, "class --tasks tasks/double"), "a 3.75, b 0, c 0, d 0");
    assert_eq!(
        grade_students(&directory, "class --tasks tasks")[2]["tasks"][0]["failures"][0]["steps"],
        1000
    );
}

#[test]
fn a_wrong_task_file_says_what_is_wrong() {
    let texts = [
        "\nclasic = true",
        "weights.six = 1",
        "points = -1",
        "dialect = 'ada'",
        "file = '['",
        "exact = true\nwords = true",
        "build = 'make'",
        "stack = 1",
    ];
    let messages = texts.map(|text| {
        let ran = create_class(&[("tasks/double/task.toml", text.as_bytes()), ("class/a.pas", DOUBLE)])
            .wirthlab("grade class --tasks tasks/double");
        assert_eq!(ran.status, 2);
        ran.stderr.replace('\\', "/")
    });
    insta::assert_snapshot!(messages.concat());
}

#[test]
fn prompts_are_allowed_and_wrong_answers_are_not() {
    let accepted = [
        "42|prime",
        "Enter 2 numbers:42|Answer: prime",
        "Type a number|It is   42|prime|Again? ",
        "n? m? 42|prime",
    ];
    let rejected = [
        "142|prime",
        "-42|prime",
        "6 42|prime",
        "42|not prime",
        "41|42|prime",
        "42|odd|prime",
        "42|prime|7",
        "42",
        "x 0.42|prime",
    ];
    let directory = Folder::with(&[("task/1.out", "42\nprime\n"), ("task/task.toml", "prompts = true")]);
    std::fs::create_dir(directory.path("class")).unwrap();
    for (number, printed) in accepted.iter().chain(&rejected).enumerate() {
        let program = format!("begin writeln('{}') end.", printed.replace('|', "'); writeln('"));
        std::fs::write(directory.path(&format!("class/{number}.pas")), program).unwrap();
    }
    let passed: Vec<_> =
        grade_students(&directory, "class --tasks task").iter().map(|row| row["score"] == 1).collect();
    assert_eq!(passed, [&accepted.map(|_| true)[..], &rejected.map(|_| false)].concat());
}

#[test]
fn a_roster_is_read_as_spreadsheets_save_it() {
    let utf16: Vec<u8> = "\u{feff}Surname\tFirst name\r\nÉ\tA\r\nC\tB\r\nZ\tY\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let rosters: [&[u8]; 5] = [
        "\u{feff}Identifier,Full name\r\nParticipant 1,A É\r\nParticipant 2,B C\r\nParticipant 1,Y Z\r\n,\r\n".as_bytes(),
        b"sep=;\nCourse list\nPr\xe9nom;Nom;Group\nA;\xc9;\xe9l\xe8ves, fran\xe7ais\nB;C;\nY;Z;\n",
        b"Student,ID\n    Points Possible,\n\"E, A\",7\nB C,2\nY Z,9\n",
        "17,A,É\n18,B,C\n19,Y,Z".as_bytes(),
        &utf16,
    ];
    for roster in rosters {
        let directory = create_class(&[
            ("class/A É_1_assignsubmission_file_/double.pas", DOUBLE),
            ("class/cb_2_50_square.pas", SQUARE),
            ("class/guest/double.pas", DOUBLE),
            ("class/roster.csv", roster),
        ]);
        let arguments = "class --tasks tasks --roster class/roster.csv";
        assert_eq!(format_scores(&directory, arguments), "A É 2, B C 1, guest 2, Y Z 0");
        let rows = grade_students(&directory, arguments);
        assert_eq!(
            (&rows[2]["notes"][0], &rows[3]["notes"]),
            (&json!("not on the roster"), &json!(["nothing was handed in"]))
        );
    }
}

#[test]
fn extraction_is_confined_and_limited() {
    let nested =
        (0..3).fold(create_zip(&[("double.pas", DOUBLE)]), |inner, _| create_zip(&[("in.zip", &inner)]));
    let names: Vec<_> = (0..5_001).map(|number| number.to_string()).collect();
    let too_many_entries =
        create_zip(&names.iter().map(|name| (name.as_str(), &b""[..])).collect::<Vec<_>>());
    // The uncompressed size is at offset 24 of a central directory entry.
    let with_declared_size = |size: u32| {
        let mut zip = create_zip(&[("square.pas", SQUARE), ("double.pas", DOUBLE)]);
        let entry = zip.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
        zip[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        zip
    };
    let escaping = create_zip(&[("../../../double.pas", DOUBLE), ("/square.pas", SQUARE)]);
    let directory = create_class(&[
        ("class/a.zip", &nested),
        ("class/b.zip", &too_many_entries),
        ("class/c.zip", &with_declared_size(1 << 31)),
        ("class/d.zip", &with_declared_size(5)),
        ("class/e.zip", &escaping),
        ("scratch/.keep", b""),
    ]);
    let ran = finish(
        command("grade class --tasks tasks")
            .current_dir(directory.path(""))
            .env("TMPDIR", directory.path("scratch")),
        b"",
    );
    insta::assert_snapshot!(ran.stdout);
    assert!(
        directory.path("scratch").read_dir().unwrap().count() == 1 && !directory.path("double.pas").exists()
    );
}

#[test]
fn names_stay_text_in_every_report() {
    let directory = create_class(&[
        ("class/=É&'/double.pas", WRONG),
        ("class/007/double.pas", DOUBLE),
        ("class/_É__/x", b""),
    ]);
    let csv =
        directory.wirthlab("grade class --tasks tasks --format csv --html all.html --feedback pages").stdout;
    insta::assert_snapshot!(csv.replace('\u{feff}', "(mark)"));
    let (all, own) = (directory.read("all.html"), directory.read("pages/_É__.html"));
    assert!(all.contains("+&lt;b&gt;") && !all.contains("<b>") && all.contains("33.3%"));
    assert!(own.contains("=É&amp;") && own.contains("+&lt;b&gt;") && !own.contains("007"));
    assert_eq!(directory.path("pages").read_dir().unwrap().count(), 3);
    let junit = directory.wirthlab("grade class --tasks tasks --format junit").stdout;
    assert!(
        junit.contains(r#"tests="9" "#) && junit.contains(r#"failures="7""#) && junit.contains("=É&amp;"),
        "{junit}"
    );
}

#[cfg(unix)]
#[test]
fn a_compiler_is_built_and_run_in_its_students_directory() {
    let script = b"#!/bin/sh\ntest -f built && wirthlab build --to pcode \"$1\"";
    let directory = Folder::with::<&[u8]>(&[
        ("task/task.toml", b"compiler = './plc.sh {}'\nbuild = 'touch built'\nemits = 'pcode'"),
        ("task/good.pl0", b"! 7."),
        ("task/bad.pl0", b"x := 1."),
        ("class/a/plc.sh", script),
        ("class/b/report.pdf", b""),
        ("class/b/work.zip", &create_zip(&[("deep/plc.sh", script)])),
        ("class/c_1_2_plc-1.sh", script),
        ("class/d/plc.sh", b"#!/bin/sh\nexit 1"),
        ("class/e/report.pdf", b""),
    ]);
    assert_eq!(format_scores(&directory, "class --tasks task"), "a 2, b 2, c 2, d 0, e 0");
    assert!(!directory.path("class/a/built").exists());
}

#[cfg(unix)]
#[test]
fn a_students_link_is_not_followed() {
    let directory = create_class(&[("class/a/double.pas", DOUBLE), ("class/b/notes", b"")]);
    std::os::unix::fs::symlink("../a/double.pas", directory.path("class/b/double.pas")).unwrap();
    std::os::unix::fs::symlink("a", directory.path("class/c")).unwrap();
    assert_eq!(format_scores(&directory, "class --tasks tasks"), "a 2, b 0, c 2");
}

#[test]
fn empty_input_is_a_usage_error() {
    let directory = create_class(&[("class/a.pas", DOUBLE), ("empty/.keep", b"")]);
    for arguments in [
        "empty --tasks tasks",
        "class --tasks empty",
        "class/a.pas --tasks tasks",
        "none --tasks tasks",
        "class --tasks tasks --roster empty/.keep",
    ] {
        assert_eq!(directory.wirthlab(&format!("grade {arguments}")).status, 2, "{arguments}");
    }
}
