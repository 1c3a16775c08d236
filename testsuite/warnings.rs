//! Warnings for legal programs, and the look-alikes that must draw none.

use wirthlab::Options;
use wirthlab::dialects::{MINPAS, PASCAL_S, PL0};

use crate::support::*;

const FRAME: &str = "var a, b, n: integer;
procedure bump(var k: integer); begin k := 1 end;
function next: integer; begin read(a); next := a end;
begin
  read(a, b);
  @
end.";

fn codes(text: &str, flags: &str) -> Vec<u16> {
    let compilation = compiled(PASCAL_S, text, options(flags));
    compilation.diagnostics().iter().map(|found| found.problem.code).collect()
}

#[test]
fn each_slip_draws_its_warning_under_both_schemes() {
    for (code, statements) in [
        (213, "while a > 0 do;\n    a := a - 1"),
        (213, "if a > 0 then;\n  begin b := 1 end"),
        (214, "while a > 0 do {\n    a := a - 1;\n  }"),
        (214, "if a > 0 then { b := 1; }\n  writeln(b)"),
        (214, "while a > 0 do\n    { count down };\n  a := a - 1"),
        (220, "while a > 0 do\n    write(a); a := a - 1"),
        (215, "{ add one\n  a := a + 1;\n  { show it }\n  writeln(a)"),
        (216, "writeln(a)\nend.\n  writeln(b);"),
        (218, "writeln(n)"),
        (218, "for a := 1 to 9 do if odd(a) then n := n + a"),
        (218, "while n < 9 do read(n)"),
        (219, "for n := 1 to 9 do n := n + 1"),
        (219, "for n := 1 to 9 do bump(n)"),
        (219, "for n := 1 to 9 do for n := 1 to 2 do writeln(n)"),
        (220, "if a > 0 then\n    b := 1;\n    a := 0;\n  writeln(a)"),
        (220, "if a > 0 then\n    if b > 0 then a := 1\n  else a := 2"),
    ] {
        for flags in ["", "--scheme p4"] {
            assert_eq!(codes(&FRAME.replace('@', statements), flags), [code], "{statements} {flags}");
        }
    }
}

#[test]
fn what_may_be_meant_draws_none() {
    for statements in [
        "while next > 0 do;\n  writeln(a)",
        "if a > 0 then { nothing to do };\n  writeln(a)",
        "if a > 0 then { b := 0 was too low }\n    b := 1",
        "{ a := a + 1;\n  b := 2; { no longer needed }\n  writeln(a)",
        "writeln(a)\nend.\nHanded in on Monday\n{",
        "bump(n); writeln(n)",
        "for a := 1 to 9 do begin if a > 1 then write(n); n := a end",
        "for n := 1 to 9 do a := n; n := 0",
        "begin if a > 0 then\n        b := 1;\n        a := 0\n  end",
        "if a > 0 then\n    if b > 0 then a := 1\n    else a := 2",
        "begin if a > 0 then\n    b := 1;\n    a := 0\n  end",
        "if a > 0 then a := 1\n  else\n    if b > 0 then a := 2\n  else a := 3",
    ] {
        assert_eq!(codes(&FRAME.replace('@', statements), ""), [0; 0], "{statements}");
    }
    assert_eq!(
        codes("var n: integer; procedure start; begin n := 1 end; begin start; write(n) end.", ""),
        [0; 0]
    );
}

#[test]
fn the_examples_draw_none() {
    for sample in samples("examples").into_iter().filter(|sample| !sample.path.contains("/mistakes/")) {
        assert!(sample.compile(Options::default()).diagnostics().is_empty(), "{}", sample.path);
    }
}

#[test]
fn every_dialect_has_them() {
    let code = |dialect, text| compiled(dialect, text, Options::default()).diagnostics()[0].problem.code;
    assert_eq!(code(MINPAS, "PROGRAM p(output); FUNCTION f: integer; BEGIN END; BEGIN write(f) END."), 217);
    let main_block = "var x;\nprocedure p;\nif x > 0 then\n  x := 0;\n  begin x := 1; call p end.";
    assert!(compiled(PL0, main_block, Options::default()).diagnostics().is_empty());
    assert_eq!(code(PL0, "var a, b; begin read(a); write(a * b) end."), 218);
}

#[test]
fn they_change_no_exit_status_and_can_be_switched_off() {
    let text = "program p(output); var n: integer; begin write(n:1) end.";
    let folder = Folder::with(&[("p.pas", text)]);
    let ran = folder.wirthlab("run p.pas");
    assert_eq!((ran.status, ran.stdout.as_str()), (0, "0"));
    insta::assert_snapshot!(ran.stderr);
    assert_eq!(folder.wirthlab("run --no-warnings p.pas").stderr, "");
    assert!(!folder.wirthlab("check --classic p.pas").stderr.contains("warning"));
    let course = Folder::with(&[("p.pas", text), ("wirthlab.toml", "warnings = false")]);
    assert_eq!(course.wirthlab("run p.pas").stderr, "");
}

#[test]
fn very_many_comments_and_a_very_deep_line_are_looked_at_once() {
    let comments = format!("if a > 0 then {};", "{ b := 1; }".repeat(50_000));
    assert_eq!(codes(&FRAME.replace('@', &comments), ""), [214]);
    let deep = " ".repeat(100_000) + &"if a > 0 then; b := 1; ".repeat(20_000);
    assert_eq!(codes(&FRAME.replace('@', &deep), ""), [213; wirthlab::limits::DIAGNOSTICS_SHOWN]);
}
