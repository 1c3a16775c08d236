//! The definitions of the types that a program uses.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use super::LETTER_TYPE_NAME;
use super::write::name_of;
use crate::code::{Order, Program, Service};
use crate::scope::{BlockId, Kind, RangeId, Scalar, Signature, Subrange, Tables, Type};

pub struct TypeNames<'p> {
    tables: &'p Tables,
    names: HashMap<Type, String>,
}

impl<'p> TypeNames<'p> {
    /// Writes each type that a variable, a function or an order has, after its parts. Only a pointer may come first.
    pub fn define(program: &'p Program, out: &mut String) -> TypeNames<'p> {
        let tables = &program.tables;
        let typed = tables
            .entries
            .iter()
            .filter(|entry| entry.level > 0 && matches!(entry.kind, Kind::Variable | Kind::Function));
        let mut roots: Vec<_> = typed
            .map(|entry| entry.ty)
            .chain(program.orders.iter().filter_map(|&order| type_of(order, tables)))
            .collect();
        let (mut ordered, mut seen) = (Vec::new(), HashSet::new());
        roots.reverse();
        // Types can nest too deeply for recursion.
        while let Some(root) = roots.pop() {
            let mut pending = vec![(root, false)];
            while let Some((ty, has_parts)) = pending.pop() {
                if has_parts {
                    ordered.push(ty);
                } else if needs_definition(ty) && seen.insert(ty) {
                    pending.push((ty, true));
                    pending.extend(parts_of(ty, tables).into_iter().map(|part| (part, false)));
                    roots.extend(if let Type::Pointer(pointer) = ty {
                        Some(tables[pointer].target)
                    } else {
                        None
                    });
                }
            }
        }
        let names = TypeNames {
            tables,
            names: ordered.iter().zip(1..).map(|(&ty, number)| (ty, format!("t{number}"))).collect(),
        };
        for ty in ordered {
            _ = writeln!(out, "type {} = {}", names.of(ty), names.definition(ty));
        }
        names
    }

    pub fn of(&self, ty: Type) -> String {
        if ty == Type::Letter {
            return LETTER_TYPE_NAME.to_owned();
        }
        self.names.get(&ty).cloned().unwrap_or_else(|| ty.scalar().unwrap_or(Scalar::Integer).to_string())
    }

    pub fn range(&self, range: RangeId) -> String {
        let Subrange { host, low, high } = self.tables[range];
        self.bounds(host, low, high)
    }

    fn bounds(&self, host: Type, low: i64, high: i64) -> String {
        if host == Type::Integer {
            format!("{low}..{high}")
        } else {
            format!("{} {low}..{high}", self.of(host))
        }
    }

    fn definition(&self, ty: Type) -> String {
        let tables = self.tables;
        match ty {
            Type::Array(array) => {
                let array = tables[array];
                format!(
                    "array [{}] of {}",
                    self.bounds(array.index, array.low, array.high),
                    self.of(array.element)
                )
            }
            Type::Record(block) => ["record", &self.fields(block).join(", "), "end"].join(" "),
            Type::Subrange(_, range) => self.range(range),
            Type::Enumeration(names) => format!("({})", tables[names].join(", ")),
            Type::SmallSet(range) | Type::Set(range) => format!("set of {}", self.range(range)),
            Type::String(capacity) => format!("string[{capacity}]"),
            Type::Pointer(pointer) => format!("^{}", self.of(tables[pointer].target)),
            Type::Routine(signature) => self.signature(&tables[signature]),
            _ => self.of(ty),
        }
    }

    fn fields(&self, record: BlockId) -> Vec<String> {
        let (tables, mut free) = (self.tables, 0);
        let fields = tables.variables(record).into_iter().map(|field| {
            let mut text = format!("{}: {}", name_of(field), self.of(field.ty));
            if std::mem::replace(&mut free, field.offset().saturating_add(tables.size_of(field.ty)))
                != field.offset()
            {
                _ = write!(text, " at {}", field.offset());
            }
            if let Some(variant) = field.variant.map(|index| &tables.variants[index as usize]) {
                _ = write!(text, " if {}", name_of(&tables[variant.tag]));
                variant
                    .labels
                    .iter()
                    .for_each(|labels| _ = write!(text, " {}..{}", labels.start(), labels.end()));
            }
            text
        });
        fields.collect()
    }

    fn signature(&self, Signature { parameters, result }: &Signature) -> String {
        let types = parameters
            .iter()
            .map(|found| if found.by_reference { "var " } else { "" }.to_owned() + &self.of(found.ty));
        let list = if parameters.is_empty() {
            String::new()
        } else {
            format!(" ({})", types.collect::<Vec<_>>().join(", "))
        };
        result.map_or(format!("procedure{list}"), |result| format!("function{list}: {}", self.of(result)))
    }
}

fn needs_definition(ty: Type) -> bool {
    ty.scalar().map(Type::from) != Some(ty) && (ty.is_structured() || ty.is_cell()) && ty != Type::Nil
}

fn parts_of(ty: Type, tables: &Tables) -> Vec<Type> {
    match ty {
        Type::Array(array) => vec![tables[array].element, tables[array].index],
        Type::Record(fields) => tables.members(fields).map(|field| field.ty).collect(),
        Type::Subrange(_, range) | Type::SmallSet(range) | Type::Set(range) => vec![tables[range].host],
        Type::Routine(id) => {
            tables[id].parameters.iter().map(|parameter| parameter.ty).chain(tables[id].result).collect()
        }
        _ => Vec::new(),
    }
}

/// The type that an order's operand names.
pub fn type_of(order: Order, tables: &Tables) -> Option<Type> {
    use Service::*;
    Some(match order {
        Order::Index(array) | Order::IndexCell(array) => Type::Array(array),
        Order::LoadRoutine { signature, .. } | Order::CallPassed(signature) => Type::Routine(signature),
        Order::CheckRange(range) | Order::Service(Include(range) | IncludeRange(range) | Fit(range)) => {
            tables[range].host
        }
        Order::Service(Named { enumeration, .. } | Name(enumeration) | ReadName(enumeration)) => {
            Type::Enumeration(enumeration)
        }
        Order::Service(New(pointer) | Follow(pointer) | Dispose(pointer)) => Type::Pointer(pointer),
        _ => return None,
    })
}
