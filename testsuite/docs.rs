//! Runs the commands in the README and the manual, and checks the output that they show.
//!
//! In a `console` block, a line that starts with `$ ` is a command, and the lines after it are what it prints.
//! A line `...` stands for any number of lines. Commands run in a copy of the examples, in the order of the page.

use crate::support::*;

#[test]
fn the_docs_show_real_output() {
    assert!(check_commands(|command| !is_study(command)) > 40);
}

#[test]
#[ignore = "takes a minute; `cargo test -- --ignored` runs it, as CI does"]
fn the_docs_show_real_studies() {
    assert!(check_commands(is_study) >= 3);
}

#[test]
fn the_docs_link_only_to_files_and_sections_that_exist() {
    for page in pages() {
        for link in std::fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let link = link.split(')').next().unwrap();
            let (target, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if target.is_empty() { page.clone() } else { page.with_file_name(target) };
            assert!(target.exists(), "{}: {link}", page.display());
            let anchor = |heading: &str| {
                heading
                    .trim_start_matches(['#', ' '])
                    .to_lowercase()
                    .replace(['`', '\'', ','], "")
                    .replace(' ', "-")
            };
            let has_section = || {
                std::fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == section)
            };
            assert!(section.is_empty() || has_section(), "{}: {link}", page.display());
        }
    }
}

#[test]
fn the_binary_carries_every_page_but_the_answers() {
    let contents = wirthlab("manual").stdout;
    let names = contents.lines().skip(1).map_while(|row| row.split_whitespace().next());
    let carried: Vec<_> = names.map(|name| wirthlab(&format!("manual {name} --markdown")).stdout).collect();
    for page in pages() {
        let is_key = page.parent().unwrap().ends_with("answers");
        assert_eq!(carried.contains(&std::fs::read_to_string(&page).unwrap()), !is_key, "{}", page.display());
    }
    let misspelt = wirthlab("manual gramars");
    assert!(misspelt.status == 2 && misspelt.stderr.contains("did you mean `grammars`?"));
}

#[test]
fn a_page_or_a_section_is_found_as_people_name_it() {
    for name in ["lab-3", "lab3", "3", "3-follow-sets.md"] {
        assert!(wirthlab(&format!("manual {name}")).stdout.starts_with("Lab 3"), "{name}");
    }
    assert!(wirthlab("manual handouts").stdout.starts_with("Handouts\n========\n"));
    let section = wirthlab("manual ../machine.md#traps").stdout;
    assert!(section.starts_with("Traps\n") && !section.contains("Input and output"));
    assert_eq!(wirthlab("manual machine#trips").status, 2);
}

#[test]
fn the_manual_fits_the_terminal_and_loses_no_word() {
    let words = |text: &str| {
        text.split_whitespace()
            .filter(|word| word.contains(char::is_alphabetic))
            .map(|word| word.trim_end_matches(':').to_owned())
            .collect::<std::collections::BTreeSet<_>>()
    };
    for name in ["testing-compilers", "lab-8", "pl0", "performance", "development"] {
        let printed =
            |width: &str| finish(command(&format!("manual {name}")).env("COLUMNS", width), b"").stdout;
        let (narrow, source) = (printed("60"), wirthlab(&format!("manual {name} --markdown")).stdout);
        let is_code = |line: &str| source.lines().any(|own| own.trim() == line.trim());
        assert!(narrow.lines().all(|line| line.chars().count() <= 60 || is_code(line)), "{narrow}");
        assert_eq!(words(&narrow), words(&printed("200")));
    }
}

fn is_study(command: &str) -> bool {
    command.starts_with("wirthlab study ")
}

fn pages() -> impl Iterator<Item = std::path::PathBuf> {
    let files =
        walkdir::WalkDir::new(root().join("docs")).into_iter().map(|entry| entry.unwrap().into_path());
    files.filter(|path| path.extension().is_some_and(|found| found == "md")).chain([root().join("README.md")])
}

/// Runs the chosen commands of every page, and says how many there were.
fn check_commands(is_chosen: fn(&str) -> bool) -> usize {
    let (mut commands, mut failures) = (0, Vec::new());
    for page in pages() {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), Folder::empty());
        folder.wirthlab("examples examples");
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        let examples = blocks.flat_map(|block| block.split("\n$ ").skip(1));
        for example in examples.filter(|example| is_chosen(example)) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let printed = run(command, &folder);
            let [shown, lines] =
                [shown, &printed].map(|text| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>());
            if !matches(&shown, &lines) {
                failures.push(format!("{}: `{command}` prints\n{printed}", page.display()));
            }
            commands += 1;
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    commands
}

/// Standard output and then standard error of `[echo TEXT |] PROGRAM ARGUMENTS`.
fn run(line: &str, folder: &Folder) -> String {
    let (input, line) = match line.strip_prefix("echo ").and_then(|rest| rest.split_once(" | ")) {
        Some((text, line)) => (shlex::split(text).unwrap().join(" ") + "\n", line),
        None => (String::new(), line),
    };
    if let Some(file) = line.strip_prefix("cat ") {
        return folder.read(file);
    }
    let mut command = match line.strip_prefix("cargo run -q --example tally -- ") {
        Some(arguments) => tally_command(arguments),
        None => command(
            line.strip_prefix("wirthlab ")
                .or(line.strip_prefix("cargo run --no-default-features -- "))
                .expect(line),
        ),
    };
    let ran = finish(command.current_dir(folder.path("")), input.as_bytes());
    ran.stdout + &ran.stderr
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}
