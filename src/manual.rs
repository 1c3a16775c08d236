//! The manual and the handouts, which are built into the binary. The answer keys are not.

pub struct Page {
    /// From the project's root, so that the links between pages hold as they are.
    pub path: &'static str,
    /// In Markdown.
    pub text: &'static str,
}

macro_rules! pages {
    ($($path:literal,)*) => { &[$(Page { path: $path, text: include_str!(concat!("../", $path)) }),*] };
}

/// In the order of reading.
pub const PAGES: &[Page] = pages![
    "README.md",
    "docs/commands.md",
    "docs/profiles.md",
    "docs/files.md",
    "docs/dialects/pascal-s.md",
    "docs/dialects/pl0.md",
    "docs/dialects/minpas.md",
    "docs/machine.md",
    "docs/translation.md",
    "docs/comparing.md",
    "docs/views.md",
    "docs/recovery.md",
    "docs/study.md",
    "docs/grammars.md",
    "docs/lab-bench.md",
    "docs/pcode.md",
    "docs/orders.md",
    "docs/testing-compilers.md",
    "docs/testing-programs.md",
    "docs/grading.md",
    "docs/labs/README.md",
    "docs/labs/1-three-dialects.md",
    "docs/labs/2-links.md",
    "docs/labs/3-follow-sets.md",
    "docs/labs/4-measuring-recovery.md",
    "docs/labs/5-code-schemes.md",
    "docs/labs/6-a-dialect.md",
    "docs/labs/7-a-compiler.md",
    "docs/labs/8-an-extension.md",
    "docs/labs/9-a-grammar.md",
    "docs/engines.md",
    "docs/performance.md",
    "docs/architecture.md",
    "docs/development.md",
];

pub fn picture(path: &str) -> Option<&'static [u8]> {
    Some(match path {
        "docs/lab.png" => include_bytes!("../docs/lab.png"),
        "docs/compare.png" => include_bytes!("../docs/compare.png"),
        "docs/grammar.png" => include_bytes!("../docs/grammar.png"),
        _ => return None,
    })
}

impl Page {
    /// The page that is meant by its name, its title, or a link to it such as `../machine.md#traps` or `3-follow-sets.md`.
    pub fn named(wanted: &str) -> Option<&'static Page> {
        let wanted =
            wanted.split('#').next()?.trim_start_matches("../").trim_end_matches(".md").to_lowercase();
        let has_path =
            |page: &&Page| format!("/{}", page.path.to_lowercase()).ends_with(&format!("/{wanted}.md"));
        // `lab3` and `3` can only mean `lab-3`.
        let number = wanted.trim_start_matches("lab").trim_start();
        let is_named = |page: &&Page| [wanted.clone(), format!("lab-{number}")].contains(&page.name());
        let has_title = |page: &&Page| page.title().to_lowercase() == wanted;
        PAGES
            .iter()
            .find(is_named)
            .or_else(|| PAGES.iter().find(has_title))
            .or_else(|| PAGES.iter().find(has_path))
    }

    /// `commands`, `pl0`, `labs` or `lab-3`.
    pub fn name(&self) -> String {
        match self.path.trim_end_matches(".md").rsplit('/').collect::<Vec<_>>()[..] {
            ["README", folder, ..] => folder.to_owned(),
            [handout, "labs", ..] => format!("lab-{}", handout.split('-').next().unwrap_or(handout)),
            [stem, ..] => stem.to_lowercase(),
            [] => String::new(),
        }
    }

    pub fn title(&self) -> String {
        self.text.lines().next().unwrap_or_default().trim_start_matches("# ").replace('`', "")
    }
}
