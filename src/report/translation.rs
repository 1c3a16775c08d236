//! Reports of a translation, or of the features that prevent it.

use serde_json::{Value, json};

use super::code;
use super::json::{self, merged};
use crate::compile::Compilation;
use crate::kit::Dialect;
use crate::render::text::sanitize_line;
use crate::translate::{Translated, UnsupportedFeature, Untranslatable};

pub fn format_unsupported(
    original: &Compilation,
    target: &str,
    unsupported: &[UnsupportedFeature],
) -> String {
    let name = sanitize_line(original.source().name());
    let paragraph = |UnsupportedFeature { feature, line }: &UnsupportedFeature| {
        let (feature, excerpt) = (sanitize_line(feature), code::source_line(&original.generated, *line));
        format!("error: {name}, line {line}: {target} cannot express {feature}\n{excerpt}")
    };
    unsupported.iter().map(paragraph).collect()
}

pub fn json(
    original: &Compilation,
    target: &dyn Dialect,
    outcome: &Result<Translated, Untranslatable>,
) -> Value {
    let translated = outcome.as_ref().ok();
    let fields = json!({
        "to": target.name(),
        "translation": translated.map(|translated| translated.compilation.source().text()),
        "notes": translated.map_or(&[][..], |translated| &translated.notes),
        "lacks": outcome.as_ref().err().map_or(&[][..], Untranslatable::unsupported_features),
    });
    merged(json::check(original), fields)
}
