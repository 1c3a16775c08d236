//! The lab's server, as a browser on this computer speaks to it. `browser/` tests the page.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use serde_json::{Value, json};

use crate::support::*;

struct Lab {
    server: Child,
    authority: String,
}

impl Lab {
    fn start() -> Lab {
        let mut server = command("lab --port 0").spawn().unwrap();
        let greeting = BufReader::new(server.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
        Lab { authority: greeting.split('/').nth(2).unwrap().to_owned(), server }
    }

    fn connect(&self, head: &str, body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.authority).unwrap();
        stream.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
        write!(stream, "{head}\r\nConnection: close\r\n\r\n{body}").unwrap();
        stream
    }

    fn status(&self, head: &str) -> u16 {
        let line = BufReader::new(self.connect(head, "")).lines().next().unwrap().unwrap();
        line.split(' ').nth(1).unwrap().parse().unwrap()
    }

    fn ask(&self, route: &str, question: Value) -> Value {
        let (body, mut answer) = (question.to_string(), String::new());
        let head = format!(
            "POST /api/{route} HTTP/1.0\r\nHost: {}\r\nContent-Length: {}",
            self.authority,
            body.len()
        );
        self.connect(&head, &body).read_to_string(&mut answer).unwrap();
        serde_json::from_str(answer.split_once("\r\n\r\n").unwrap().1).unwrap()
    }
}

impl Drop for Lab {
    fn drop(&mut self) {
        self.server.kill().and_then(|()| self.server.wait()).unwrap();
    }
}

#[test]
fn only_the_labs_own_page_is_answered() {
    let lab = Lab::start();
    let own = &lab.authority;
    assert!(own.starts_with("127.0.0.1:"));
    let cases = [
        (format!("GET / HTTP/1.1\r\nHost: {own}"), 200),
        (
            format!(
                "GET / HTTP/1.1\r\nHost: {}\r\nOrigin: http://{own}",
                own.replace("127.0.0.1", "localhost")
            ),
            200,
        ),
        (format!("GET / HTTP/1.1\r\nHost: {}", own.replace("127.0.0.1", "other.example")), 403),
        ("GET / HTTP/1.0".to_owned(), 403),
        (format!("POST /api/run HTTP/1.1\r\nHost: {own}\r\nOrigin: http://other.example"), 403),
        (format!("POST /api/run HTTP/1.1\r\nHost: {own}\r\nOrigin: null"), 403),
        (format!("GET /../Cargo.toml HTTP/1.1\r\nHost: {own}"), 404),
        (format!("PUT / HTTP/1.1\r\nHost: {own}"), 405),
        (format!("POST /api/run HTTP/1.1\r\nHost: {own}"), 400),
        (format!("POST /api/run HTTP/1.1\r\nHost: {own}\r\nContent-Length: 2000000"), 413),
        (format!("POST /api/run HTTP/1.1\r\nHost: {own}\r\nContent-Length: 999999999999999"), 413),
        (format!("GET / HTTP/1.1\r\nHost: {own}\r\nCookie: {}", "x".repeat(200_000)), 431),
        (format!("GET /bench.js HTTP/1.1\r\nHost: {own}"), 200),
    ];
    for (head, status) in cases {
        assert_eq!(lab.status(&head), status, "{head}");
    }
}

#[test]
fn a_port_in_use_gets_a_clear_message() {
    let lab = Lab::start();
    let ran = wirthlab(&format!("lab --port {}", lab.authority.split_once(':').unwrap().1));
    assert!(ran.status == 2 && ran.stderr.contains("is in use; choose another with --port"));
}

#[test]
fn the_lab_and_the_command_line_agree() {
    let lab = Lab::start();
    for sample in samples("examples")
        .iter()
        .filter(|sample| sample.path.contains("gcd") || sample.path.contains("missing-do"))
    {
        let input = String::from_utf8_lossy(&sample.input);
        let question =
            json!({ "source": sample.text, "dialect": sample.dialect.name(), "input": input, "tab": "tree" });
        let (checked, ran, expected) = (
            lab.ask("check", question.clone()),
            lab.ask("run", question),
            sample.wirthlab("run --format json").json(),
        );
        assert_eq!(
            [&checked["diagnostics"], &ran["steps"], &ran["globals"]],
            [&expected["diagnostics"], &expected["steps"], &expected["globals"]]
        );
        assert_eq!(checked["text"], sample.wirthlab("show tree").stdout);
    }
}

#[test]
fn a_run_requests_input_only_when_every_line_is_consumed() {
    let lab = Lab::start();
    let cases = [
        ("default", "readln", "", true),
        ("default", "readln", "\n", false),
        ("default", "if eoln then", "", true),
        ("default", "readln(n)", "5", false),
        ("default", "readln(s)", "text", false),
        ("default", "read(n); readln(s)", "5", false),
        ("default", "read(n); if eoln then", "5", false),
        ("default", "readln(n); readln", "5", true),
        ("default", "readln(n); readln(s)", "5", true),
        ("default", "readln(n); if eoln then", "5\n", true),
        ("default", "if eof then", "", false),
        ("default", "while not eof do readln(n)", "5\n\n", false),
        ("default", "while not eof do readln(s); readln; readln(s)", "text\n", false),
        ("classic", "readln(n)", "5", false),
        ("classic", "readln(n); if eoln(input) then", "5", true),
    ];
    for (profile, statements, input, expected) in cases {
        let string_type = if profile == "classic" { "char" } else { "string" };
        let source =
            format!("program p(input, output); var n: integer; s: {string_type}; begin {statements} end.");
        let request = json!({ "source": source, "dialect": "pascal-s", "profile": profile, "input": input, "may_ask": true });
        assert_eq!(lab.ask("run", request)["needs_input"], expected, "{profile}: {statements} on {input:?}");
    }
}

#[test]
fn store_and_output_are_capped() {
    let lab = Lab::start();
    for (source, reason) in [
        ("procedure p; call p; call p.", "storage overflow"),
        ("while 1 = 1 do ! 1000000.", "too much output"),
    ] {
        assert_eq!(lab.ask("run", json!({ "source": source, "dialect": "pl0" }))["halt"]["reason"], reason);
    }
}

#[test]
fn the_debugger_says_what_each_order_will_do_and_can_go_back() {
    let (lab, source) = (
        Lab::start(),
        "var a: array [1..2] of real; i: integer;\nprocedure p(var x: real); begin x := i / 2 end;\nbegin\nfor i := 2 to 3 do p(a[i])\nend.",
    );
    let at = |step: u64, motion: &str| {
        lab.ask("debug", json!({ "source": source, "dialect": "pascal-s", "step": step, "motion": motion, "breakpoints": [2] }))
    };
    let last = at(u64::MAX, "stay");
    assert_eq!(last["halt"], "index 3 is not in 1..2");
    let sentences: Vec<_> = (0..last["step"].as_u64().unwrap())
        .map(|step| at(step, "stay")["next"].as_str().unwrap().to_owned())
        .collect();
    insta::assert_snapshot!(sentences.join("\n"));
    let moves = [
        (0, "next-statement"),
        (0, "next-breakpoint"),
        (9, "next-breakpoint"),
        (9, "previous-statement"),
        (20, "previous-breakpoint"),
    ];
    assert_eq!(moves.map(|(step, motion)| at(step, motion)["step"].as_u64().unwrap()), [4, 9, 22, 4, 9]);
}

#[test]
fn stepping_over_and_out_of_a_recursive_call_keeps_to_its_frame() {
    let source =
        "procedure down(n: integer);\nbegin\nif n > 0 then\ndown(n - 1);\nwrite(n)\nend;\nbegin down(3) end.";
    let (lab, mut step) = (Lab::start(), json!(0));
    let mut go = |motion: &str, breakpoints: &[usize]| {
        let question = json!({ "source": source, "dialect": "pascal-s", "step": step, "motion": motion, "breakpoints": breakpoints });
        let moment = lab.ask("debug", question);
        step = moment["step"].clone();
        (moment["frames"].as_array().unwrap().len(), moment["output"].as_str().unwrap().to_owned())
    };
    let moves = [("next-breakpoint", &[4][..]), ("over", &[4]), ("over", &[]), ("over", &[]), ("out", &[])];
    let wanted = [(2, ""), (3, ""), (3, "01"), (2, "012"), (1, "0123")];
    assert_eq!(
        moves.map(|(motion, lines)| go(motion, lines)),
        wanted.map(|(frames, text)| (frames, text.to_owned()))
    );
}

#[test]
fn every_step_of_every_example_that_is_code_has_its_sentence() {
    let lab = Lab::start();
    for (file, dialect) in [("double.pcode", "pcode"), ("slip.pcode", "pcode"), ("square.orders", "orders")] {
        let source = std::fs::read_to_string(root().join("examples/code").join(file)).unwrap();
        let question =
            |step: u64| json!({ "source": source, "dialect": dialect, "input": "6", "step": step });
        let steps = lab.ask("run", question(0))["steps"].as_u64().unwrap();
        for moment in (0..=steps).map(|step| lab.ask("debug", question(step))) {
            assert!(
                moment["last_step"] == steps && moment["next"].as_str().unwrap().ends_with('.'),
                "{moment}"
            );
        }
    }
}

#[test]
fn columns_step_together_only_to_what_all_reach_in_one_order() {
    let lab = Lab::start();
    let program = |calls: &str| {
        format!("var a; procedure p; ! 1; procedure q; ! 2; begin a := 0; {calls}; a := 1 end.")
    };
    let sources = [program("call p; call q"), program("call q; call p")];
    let column =
        |index: usize, step: u64| json!({ "source": sources[index], "dialect": "pl0", "step": step });
    let mut steps = [0, 0];
    for _ in 0..10 {
        let answer = lab.ask("together", json!({ "columns": [column(0, steps[0]), column(1, steps[1])] }));
        let next: [u64; 2] = serde_json::from_value(answer).unwrap();
        assert!(next[0] >= steps[0] && next[1] >= steps[1], "{steps:?} to {next:?}");
        steps = next;
    }
    assert_eq!(steps[1], lab.ask("run", column(1, 0))["steps"]);
}

#[test]
fn no_connection_is_kept_alive() {
    let lab = Lab::start();
    let mut stream = TcpStream::connect(&lab.authority).unwrap();
    write!(stream, "GET / HTTP/1.1\r\nHost: {}\r\n\r\n", lab.authority).unwrap();
    let head: Vec<_> =
        BufReader::new(stream).lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
    assert!(head[0] == "HTTP/1.1 200 OK" && head.iter().any(|line| line == "Connection: close"));
}

#[test]
fn idle_connections_hold_up_nothing_and_the_oldest_make_room() {
    let lab = Lab::start();
    let mut idle: Vec<_> = (0..150).map(|_| TcpStream::connect(&lab.authority).unwrap()).collect();
    assert_eq!(lab.status(&format!("GET / HTTP/1.1\r\nHost: {}", lab.authority)), 200);
    assert_eq!(idle[0].read(&mut [0]).unwrap(), 0);
}

#[test]
fn a_client_that_sends_all_of_an_oversize_body_still_hears_why_it_is_refused() {
    let (lab, body) = (Lab::start(), " ".repeat(3 << 20));
    let (size, own) = (body.len(), &lab.authority);
    for (framing, body) in [
        (format!("Content-Length: {size}"), body.clone()),
        ("Transfer-Encoding: chunked".to_owned(), format!("{size:x}\r\n{body}\r\n0\r\n\r\n")),
    ] {
        let mut answer = String::new();
        lab.connect(&format!("POST /api/check HTTP/1.1\r\nHost: {own}\r\n{framing}"), &body)
            .read_to_string(&mut answer)
            .unwrap();
        assert!(
            answer.starts_with("HTTP/1.1 413") && answer.ends_with("the command line takes more"),
            "{answer}"
        );
    }
}

#[test]
fn each_version_of_a_grammar_has_its_own_keywords_and_rule_names() {
    let lab = Lab::start();
    for version in 0..200 {
        let (rule, keyword) = (format!("rule{version}"), format!("keyword{version}"));
        let grammar = format!("{rule} = \"{keyword}\" .");
        let request =
            json!({ "dialect": "by-grammar", "grammar": grammar, "source": keyword, "tab": "tree" });
        let response = lab.ask("check", request);
        assert_eq!(response["errors"], 0, "{response}");
        assert!(response["text"].as_str().unwrap().starts_with(&rule), "{response}");
    }
}

#[test]
fn a_switch_overrides_each_profile_except_classic() {
    let lab = Lab::start();
    let is_accepted = |profile: &str, switches: Value| {
        let source = "var i, n; for i := 1 to 2 do n := i.";
        let request = json!({ "dialect": "pl0", "source": source, "profile": profile, "switches": switches });
        lab.ask("check", request)["errors"] == 0
    };
    let accepted = ["default", "plain", "loose", "classic"].map(|profile| {
        [json!({ "unknown": true }), json!({ "for": true }), json!({ "for": false })]
            .map(|switches| is_accepted(profile, switches))
    });
    assert_eq!(accepted, [[true, true, false], [false, true, false], [true, true, false], [false; 3]]);
}
