//! Output comparison that ignores a program's prompts.

const PROMPT_TERMINATORS: [char; 5] = [':', '?', '>', '=', '：'];

/// Whether `actual` equals `expected` line by line, apart from prompts, which are whole lines or line prefixes.
pub fn matches_ignoring_prompts(expected: &str, actual: &str) -> bool {
    let lines = |text: &str| {
        let normalized = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
        normalized.filter(|line| !line.is_empty()).collect::<Vec<_>>()
    };
    let mut answers = lines(expected).into_iter().peekable();
    let is_match = |line: &String| match answers
        .next_if(|answer| line.strip_suffix(answer).is_some_and(|prefix| is_prompt_prefix(prefix, answer)))
    {
        Some(_) => true,
        // An input loop prompts once more before it reaches the end of the input.
        None => line.ends_with(PROMPT_TERMINATORS) || answers.peek().is_some() && is_sentence(line),
    };
    lines(actual).iter().all(is_match) && answers.peek().is_none()
}

/// Whether `prefix` is a prompt. `12` and `-2` must not match the answer `2`, nor `not prime` the answer `prime`.
fn is_prompt_prefix(prefix: &str, answer: &str) -> bool {
    let is_number = answer.trim_start_matches('-').starts_with(|first: char| first.is_ascii_digit());
    let is_separated = prefix.ends_with(|last: char| last == ' ' || last.is_alphabetic());
    let is_words = prefix.chars().any(char::is_alphabetic)
        && !prefix.trim_end().ends_with(|last: char| last.is_ascii_digit());
    prefix.is_empty()
        || prefix.trim_end().ends_with(PROMPT_TERMINATORS)
        || is_number && is_separated && is_words
}

/// A single word or a line that ends in a number is more likely a wrong answer.
fn is_sentence(line: &str) -> bool {
    line.contains(' ')
        && line.chars().any(char::is_alphabetic)
        && !line.ends_with(|last: char| last.is_ascii_digit())
}
