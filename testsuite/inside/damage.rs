//! Compiled programs, damaged at random, must end alike on both engines.

use fastrand::Rng;

use super::{assert_engines_agree, program};
use crate::code::verify::verify;
use crate::code::{Function, Order, Service};
use crate::scope::{
    ArrayId, BlockId, EntryId, EnumerationId, Kind, PointerId, RangeId, Scalar, SignatureId, Type,
};
use crate::{GeneratorOptions, Options, Program, Scheme, dialects, generate};

/// `DAMAGE_CASES` asks for more.
#[test]
fn damaged_programs_end_alike_on_both_engines() {
    let cases: u64 = std::env::var("DAMAGE_CASES").map_or(1_000, |given| given.parse().unwrap());
    let (programs, mut refused, mut native) = (sound_programs(), 0, 0);
    for seed in 0..cases {
        let mut rng = Rng::with_seed(seed);
        let mut program = rng.choice(&programs).unwrap().clone();
        for _ in 0..rng.choice([1, 1, 1, 2, 3]).unwrap() {
            damage(&mut program, &mut rng);
        }
        let (is_verified, native_steps) = (verify(&program).is_ok(), assert_engines_agree(&program));
        assert!(is_verified || native_steps == 0);
        refused += u64::from(!is_verified);
        native += u64::from(native_steps > 0);
    }
    assert!(refused > cases / 4 && native > cases / 8, "{refused} refused, {native} run as native code");
}

#[test]
fn all_that_the_dialects_compile_is_verified() {
    for program in sound_programs() {
        assert_eq!(verify(&program).err(), None, "{}", program.source.text());
    }
}

fn sound_programs() -> Vec<Program> {
    let folders = ["examples", "testsuite/programs", "testsuite/extensions"]
        .map(|name| format!("{}/{name}", env!("CARGO_MANIFEST_DIR")));
    let files = folders.iter().flat_map(|folder| walkdir::WalkDir::new(folder).sort_by_file_name());
    let mut texts: Vec<_> = files
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| {
            path.extension().is_some_and(|found| ["pas", "pl0", "minpas"].iter().any(|known| found == *known))
        })
        .map(|path| (path.display().to_string(), std::fs::read_to_string(path).unwrap()))
        .collect();
    texts.extend((0..3).map(|seed| {
        let recipe = GeneratorOptions { seed, allow_traps: true, ..GeneratorOptions::default() };
        ("generated.pas".to_owned(), generate(dialects::PASCAL_S, recipe).unwrap().source)
    }));
    let other = Options { scheme: Scheme::P4, short_circuit: Some(false), ..Options::default() };
    texts
        .iter()
        .flat_map(|(name, text)| {
            [Options::default(), other.clone()].map(|options| program(name, text, options))
        })
        .flatten()
        .collect()
}

fn damage(program: &mut Program, rng: &mut Rng) {
    let length = program.orders.len();
    let (at, other) = (rng.usize(..length), rng.usize(..length));
    match rng.u8(..12) {
        0 => program.orders.swap(at, other),
        1 => program.orders.swap(at, (at + 1) % length),
        2 | 3 => program.orders[at] = program.orders[other],
        4 | 5 => program.orders[at] = any_order(rng, length),
        6 => damage_tables(program, rng),
        _ => damage_operand(&mut program.orders[at], rng, other),
    }
}

/// Mostly a number nearby, which has the best chance of passing the verifier.
fn changed(number: usize, rng: &mut Rng) -> usize {
    let extreme = rng.choice([0, 2_999, 1 << 31, 1 << 61, usize::MAX]).unwrap();
    if rng.u8(..8) == 0 { extreme } else { number.wrapping_add_signed(rng.isize(-4..=4)) }
}

fn damage_operand(order: &mut Order, rng: &mut Rng, any_address: usize) {
    use Order::*;
    match order {
        LoadAddress { level, offset }
        | LoadValue { level, offset }
        | LoadIndirect { level, offset }
        | StoreDirect { level, offset } => {
            let (level, offset) =
                if rng.u8(..4) == 0 { (rng.u16(..5), *offset) } else { (*level, changed(*offset, rng)) };
            let others =
                [LoadAddress { level, offset }, LoadValue { level, offset }, LoadIndirect { level, offset }];
            *order = rng.choice(others).unwrap();
        }
        Offset(n) | Call(n) | LoadBlock(n) | CopyBlock(n) | LoadReal(n) | Float(n) | WriteText(n)
        | Pop(n) => *n = changed(*n, rng),
        Literal(_, n) | CaseEntry(n) => *n = changed(*n as usize, rng) as i64,
        Mark(EntryId(n)) | Index(ArrayId(n)) | IndexCell(ArrayId(n)) => *n = changed(*n as usize, rng) as u32,
        Service(service) => *service = any_service(rng),
        LoadRoutine { routine: EntryId(n), .. } | CallPassed(SignatureId(n)) => {
            *n = changed(*n as usize, rng) as u32
        }
        JumpOut { level, .. } if rng.bool() => *level = rng.u16(..5),
        UpdateDisplay { callee, caller } => (*callee, *caller) = (rng.u16(..5), rng.u16(..5)),
        CheckCase { low, .. } | JumpIndexed { low, .. } => *low = changed(*low as usize, rng) as i32,
        _ => match order.target_mut() {
            Some(target) => *target = if rng.bool() { any_address } else { changed(*target, rng) },
            None => {
                *order = rng
                    .choice([Add, Divide, Remainder, And, Less, LessReal, Store, Not, Dereference])
                    .unwrap()
            }
        },
    }
}

fn any_order(rng: &mut Rng, length: usize) -> Order {
    use Order::*;
    let (n, target) = (changed(2, rng), rng.usize(..length));
    let function = Function::from_repr(rng.usize(..=Function::Eoln as usize)).unwrap();
    #[rustfmt::skip]
    let orders = [
        Duplicate, Pop(n), Float(n), Offset(n), LoadBlock(n), CopyBlock(n), Call(n), Dereference, Store, Halt,
        ExitProcedure, ExitFunction, Literal(Scalar::Integer, n as i64), Literal(Scalar::Integer, i64::MIN),
        Jump(target), JumpIfFalse(target), Switch(target), ForUp(target), NextUp(target), NextDown(target),
        JumpIndexed { low: 0, length: n as u32 }, CheckCase { low: 1, high: n as i32 }, Standard(function),
        Read(Scalar::Integer), Write(Scalar::Real), WriteLine, Negate(Scalar::Real), MultiplyReal, Complement,
        Swap, JumpOut { level: rng.u16(..3), target }, Service(any_service(rng)), Service(any_service(rng)),
    ];
    rng.choice(orders).unwrap()
}

fn any_service(rng: &mut Rng) -> Service {
    use Service::*;
    let (n, row) = (rng.choice([0, 1, 7, 8, 255]).unwrap(), rng.u32(..3));
    let (range, pointer, enumeration) = (RangeId(row), PointerId(row), EnumerationId(row));
    #[rustfmt::skip]
    let services = [
        EmptySet, Include(range), IncludeRange(range), Union, Member, Subset, Widen, Fit(range), LoadSet, StoreSet,
        Text { start: changed(2, rng) as u32, length: n }, OfChar, LoadString(n), StoreString(n), PassString(n), Join,
        StoreJoined(n), SameString, CompareStrings, IndexString(n), LoadLetter, StoreLetter, Length, Copy, Position,
        Insert(n), Delete(n), Upper, Parse(Scalar::Real), ReadString(n), WriteString, Pack(n), Unpack(n.into()),
        CompareArrays(n.into()), Name(enumeration), Nil, New(pointer), Follow(pointer), Dispose(pointer), RandomBelow,
    ];
    rng.choice(services).unwrap()
}

/// A dialect can set these fields of an entry.
fn damage_tables(program: &mut Program, rng: &mut Rng) {
    let tables = &mut program.tables;
    let (main, blocks) = (tables.blocks[2].routine.0 as usize, tables.blocks.len() as u32);
    let (index, other) = (rng.usize(main..tables.entries.len()), rng.usize(main..tables.entries.len()));
    let ty = tables.entries[other].ty;
    let entry = &mut tables.entries[index];
    match rng.u8(..7) {
        0 | 1 => entry.address = changed(entry.address as usize, rng) as i64,
        2 => entry.ty = rng.choice([ty, Type::Real, Type::Unknown]).unwrap(),
        3 => entry.normal = !entry.normal,
        4 => entry.level = rng.u16(..4),
        5 => entry.block = BlockId(rng.u32(..blocks)),
        _ => entry.kind = rng.choice([Kind::Variable, Kind::Procedure, Kind::Function]).unwrap(),
    }
}
