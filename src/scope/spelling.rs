//! Types and values as a program would write them.

use super::{ArrayType, RangeId, Scalar, Subrange, Tables, Type};

/// Types can nest very deeply.
const DEEPEST: usize = 4;

impl Tables {
    /// A value of an ordinal type, or a real.
    pub fn show(&self, ty: impl Into<Type>, cell: i64) -> String {
        let ty = self.host(ty.into());
        match ty {
            Type::Enumeration(names) if let Some(name) = self[names].get(cell as usize) => name.clone(),
            _ => ty.scalar().unwrap_or(Scalar::Integer).show(cell, self.encoding),
        }
    }

    /// A string in quotes. What is no printable character stands between them by its code, as in `'a'#10'b'`.
    pub fn show_string(&self, bytes: &[u8]) -> String {
        let encoding = self.encoding.for_program();
        let codes = |bytes: &[u8]| bytes.iter().map(|byte| format!("#{byte}")).collect::<String>();
        let printable =
            |bytes: &[u8]| encoding.decode_strictly(bytes).filter(|text| !text.contains(char::is_control));
        let piece = |bytes: &[u8]| match printable(bytes) {
            Some(text) => format!("'{}'", text.replace('\'', "''")),
            None => codes(bytes),
        };
        let runs = bytes.chunk_by(|first, second| first.is_ascii_control() == second.is_ascii_control());
        if bytes.is_empty() { piece(bytes) } else { runs.map(piece).collect() }
    }

    /// A type, with the insides of deep ones left out.
    pub fn describe(&self, ty: Type) -> String {
        self.describe_down_to(ty, DEEPEST)
    }

    fn describe_down_to(&self, ty: Type, depth: usize) -> String {
        let inner = |ty: Type| self.describe_down_to(ty, depth - 1);
        match ty {
            Type::Array(array) if depth > 0 => {
                let ArrayType { index, low, high, element, .. } = self[array];
                format!("array [{}..{}] of {}", self.show(index, low), self.show(index, high), inner(element))
            }
            Type::Array(_) => "array".to_owned(),
            Type::Record(_) => "record".to_owned(),
            Type::Subrange(_, range) => self.describe_range(range),
            Type::Enumeration(names) => match &self[names][..] {
                [first, _, _, .., last] => format!("({first}, ..., {last})"),
                names => format!("({})", names.join(", ")),
            },
            Type::SmallSet(range) | Type::Set(range) => match self[range] {
                Subrange { host: Type::Void, .. } => "the empty set".to_owned(),
                Subrange { host, low: 0, high }
                    if self.bounds(host).is_some_and(|(_, last)| high >= last.min(255)) =>
                {
                    format!("set of {}", self.describe(host))
                }
                _ => format!("set of {}", self.describe_range(range)),
            },
            Type::Text | Type::String(u8::MAX) => "string".to_owned(),
            Type::String(capacity) => format!("string[{capacity}]"),
            Type::Letter => Scalar::Char.to_string(),
            Type::Pointer(pointer) => format!("^{}", self[pointer].target_name),
            Type::Nil => "nil".to_owned(),
            Type::Routine(signature) if depth > 0 => {
                let signature = &self[signature];
                let parameters = signature.declared().iter().map(|parameter| {
                    let passing = if parameter.read_only {
                        "const "
                    } else if parameter.by_reference {
                        "var "
                    } else {
                        ""
                    };
                    passing.to_owned() + &self.describe_down_to(parameter.ty, depth.min(2) - 1)
                });
                let list = format!("({})", parameters.collect::<Vec<_>>().join("; "));
                match signature.result {
                    None => format!("procedure {list}"),
                    Some(result) => format!("function {list}: {}", inner(result)),
                }
            }
            Type::Routine(_) => "routine".to_owned(),
            _ => ty.scalar().map_or("no type".to_owned(), |scalar| scalar.to_string()),
        }
    }

    pub fn describe_range(&self, range: RangeId) -> String {
        let Subrange { host, low, high } = self[range];
        format!("{}..{}", self.show(host, low), self.show(host, high))
    }
}
