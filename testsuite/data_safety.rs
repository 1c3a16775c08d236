//! Commands lose no file and no exit status: HTML backups, temporary files, closed pipes and ignored signals.

use crate::support::*;

const PROGRAM: &str = "var n; begin n := 6; if n > 1 then write(n * 7) end.";

fn create_course() -> Folder {
    Folder::with(&[
        ("p.pl0", PROGRAM),
        ("g.ebnf", "s = \"a\" ."),
        ("machine.toml", "base = 'textbook'"),
        ("tasks/answer/a.out", "42\n"),
        ("class/Ada/answer.pl0", PROGRAM),
    ])
}

#[test]
fn a_page_replaces_only_an_unedited_page_without_a_backup() {
    for (arguments, page) in [
        ("compare p.pl0 --html index.html", "index.html"),
        ("compare p.pl0 --html notes.txt", "notes.txt"),
        ("study --mutants 5 p.pl0 --html index.html", "index.html"),
        ("grammar g.ebnf --html index.html", "index.html"),
        ("grade class --tasks tasks --html index.html", "index.html"),
        ("grade class --tasks tasks --feedback .", "Ada.html"),
    ] {
        let (course, foreign) = (create_course(), "<!DOCTYPE html><p>Welcome</p>");
        let backup = |number: usize| format!("{page}.{number}.bak");
        std::fs::write(course.path(page), foreign).unwrap();
        let ran = course.wirthlab(arguments);
        assert!(ran.status == 0 && ran.stderr.contains(&backup(1)), "{arguments}: {}", ran.stderr);

        assert!(!course.wirthlab(arguments).stderr.contains("kept"), "{arguments}");
        assert!(!course.path(&backup(2)).exists(), "{arguments}");

        let edited = course.read(page).replace("<h1>", "<h2>");
        std::fs::write(course.path(page), &edited).unwrap();
        assert!(course.wirthlab(arguments).stderr.contains(&backup(2)), "{arguments}");
        assert_eq!([course.read(&backup(1)), course.read(&backup(2))], [foreign, &edited], "{arguments}");
        assert!(course.read(page).contains("<h1>"), "{arguments}");
    }
}

#[test]
fn a_backup_in_the_class_directory_is_not_a_student() {
    let (course, arguments) = (create_course(), "grade class --tasks tasks --html class/marks.html");
    std::fs::write(course.path("class/marks.html"), "Welcome").unwrap();
    assert_eq!(course.wirthlab(arguments).stdout, course.wirthlab(arguments).stdout);
    assert_eq!(course.read("class/marks.html.1.bak"), "Welcome");
}

#[test]
fn a_page_never_replaces_an_input() {
    for (arguments, input) in [
        ("compare p.pl0", "p.pl0"),
        ("compare p.pl0 --machine machine.toml", "machine.toml"),
        ("compare p.pl0 --grammar g.ebnf", "g.ebnf"),
        ("study --mutants 5 class", "class/Ada/answer.pl0"),
        ("grade class --tasks tasks", "tasks/answer/a.out"),
    ] {
        let course = create_course();
        let original = course.read(input);
        assert_eq!(course.wirthlab(&format!("{arguments} --html {input}")).status, 2, "{arguments}");
        assert_eq!(course.read(input), original);
    }
}

fn run_into_closed_pipe(directory: &Folder, arguments: &str) -> std::process::Output {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    command(arguments).current_dir(directory.path("")).stdout(writer).output().unwrap()
}

#[test]
fn a_closed_pipe_does_not_change_the_exit_status() {
    let directory = Folder::with(&[
        ("tests/a.pl0", "write(1)."),
        ("tests/a.out", "2\n"),
        ("faulty.pl0", "x := 1."),
        ("halts.pl0", "var n; begin while n < 200 do begin write(n); n := n + 1 end; n := 1 / (n - n) end."),
        ("endless.pl0", "while 1 = 1 do write(1)."),
    ]);
    for (arguments, expected) in [
        ("test tests", 1),
        ("check --format json tests/a.pl0 faulty.pl0", 1),
        ("show tokens faulty.pl0", 1),
        ("challenge --programs 1 --emits output --compiler 'wirthlab machines'", 1),
        ("run halts.pl0", 3),
        ("run --format json halts.pl0", 3),
        ("trace --max-steps 100000 halts.pl0", 3),
        ("profile halts.pl0", 3),
        ("compare halts.pl0", 3),
        ("run --max-steps 100000 endless.pl0", 3),
        ("profile endless.pl0", 0),
        ("trace --format json endless.pl0", 0),
    ] {
        assert_eq!(run_into_closed_pipe(&directory, arguments).status.code(), Some(expected), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_loses_no_page() {
    for arguments in
        ["study --mutants 5 p.pl0", "compare p.pl0", "grammar g.ebnf", "grade class --tasks tasks"]
    {
        let course = create_course();
        let output = run_into_closed_pipe(&course, &format!("{arguments} --html page.html"));
        assert!(output.status.success() && course.read("page.html").contains("</html>"), "{arguments}");
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::PermissionsExt;
    use std::path::Path;

    use super::*;

    /// Runs wirthlab in a process that the shell commands in `setup` have prepared.
    fn run_after(setup: &str, directory: &Folder, arguments: &str) -> Ran {
        let mut shell = command_of(Path::new("/bin/sh"), "-c");
        let binary = Path::new(env!("CARGO_BIN_EXE_wirthlab"));
        shell.arg(format!("{setup}; exec \"$0\" {arguments}")).arg(binary);
        finish(shell.current_dir(directory.path("")), b"")
    }

    #[test]
    fn a_failed_write_leaves_the_old_file() {
        let directory = Folder::with(&[("p.pl0", PROGRAM), ("index.html", "Welcome")]);
        let ran = run_after("trap '' XFSZ; ulimit -f 1", &directory, "compare p.pl0 --html index.html");
        assert_eq!((ran.status, &*directory.read("index.html")), (2, "Welcome"), "{}", ran.stderr);
        assert_eq!(directory.path("").read_dir().unwrap().count(), 2);
    }

    #[test]
    fn a_replaced_page_keeps_its_symlink_and_its_permissions() {
        let directory = Folder::with(&[("p.pl0", PROGRAM), ("site/index.html", "Welcome")]);
        let target = directory.path("site/index.html");
        std::fs::set_permissions(&target, PermissionsExt::from_mode(0o600)).unwrap();
        std::os::unix::fs::symlink(&target, directory.path("link.html")).unwrap();
        assert_eq!(directory.wirthlab("compare p.pl0 --html link.html").status, 0);
        assert!(
            directory.path("link.html").is_symlink() && directory.read("site/index.html").contains("</html>")
        );
        assert_eq!(target.metadata().unwrap().permissions().mode() & 0o777, 0o600);
        assert_eq!(directory.read("site/index.html.1.bak"), "Welcome");
    }

    #[test]
    fn temporary_files_are_private_and_are_deleted() {
        let directory = Folder::with(&[
            ("p.pl0", PROGRAM),
            ("task/task.toml", "compiler = 'sh plc.sh {}'\nemits = 'output'"),
            ("task/p.pl0", PROGRAM),
            ("class/Ada/plc.sh", "ls -ld \"$TMPDIR\"/* >&2; exit 1"),
        ]);
        let setup = "umask 022; mkdir -p tmp; export TMPDIR=\"$PWD/tmp\"";
        for (arguments, expected) in [
            ("study --mutants 40 p.pl0", "--cascades DIR saves them"),
            ("study --paired --classic --mutants 40 p.pl0", "--cascades DIR saves them"),
            ("challenge --programs 1 --jobs 1 --compiler 'sh class/Ada/plc.sh {}'", "drwx------"),
            ("grade class --tasks task", "drwx------"),
        ] {
            let ran = run_after(setup, &directory, arguments);
            assert!(ran.stdout.contains(expected), "{arguments}: {}", ran.transcript());
            assert_eq!(directory.path("tmp").read_dir().unwrap().count(), 0, "{arguments}");
        }
    }

    #[test]
    fn a_signal_interrupts_unless_it_is_inherited_as_ignored() {
        for signal in ["HUP", "INT", "TERM", "QUIT"] {
            let script = format!("kill -{signal} $PPID; sleep 0.2; echo 42");
            let directory = Folder::with(&[("p.pl0", PROGRAM), ("plc.sh", &script)]);
            let arguments = "test p.pl0 --emits output --compiler 'sh plc.sh {}'";
            assert_eq!(run_after(&format!("trap '' {signal}"), &directory, arguments).status, 0, "{signal}");
            assert_eq!(run_after(":", &directory, arguments).status, 3, "{signal}");
        }
    }
}
