//! The operations that can trap, and the standard functions.

use super::Trap;
use crate::code::{Conventions, Function};
use crate::scope::{ArrayType, Scalar, Subrange};

type Cell = Result<i64, Trap>;

pub fn real(cell: i64) -> f64 {
    f64::from_bits(cell as u64)
}

pub fn bits(real: f64) -> i64 {
    real.to_bits() as i64
}

pub fn add(left: i64, right: i64) -> Cell {
    left.checked_add(right).ok_or(Trap::Overflow { left, operator: "+", right })
}

pub fn subtract(left: i64, right: i64) -> Cell {
    left.checked_sub(right).ok_or(Trap::Overflow { left, operator: "-", right })
}

pub fn multiply(left: i64, right: i64) -> Cell {
    left.checked_mul(right).ok_or(Trap::Overflow { left, operator: "*", right })
}

pub fn divide(left: i64, right: i64) -> Cell {
    if right == 0 {
        return Err(Trap::DivisionByZero);
    }
    left.checked_div(right).ok_or(Trap::Overflow { left, operator: "div", right })
}

pub fn remainder(left: i64, right: i64) -> Cell {
    if right == 0 { Err(Trap::DivisionByZero) } else { Ok(left.wrapping_rem(right)) }
}

pub fn divide_real(left: i64, right: i64, conventions: Conventions) -> Cell {
    if real(right) == 0.0 {
        Err(Trap::DivisionByZero)
    } else {
        check_real(real(left) / real(right), conventions)
    }
}

/// Converts the `result` of an operation to a cell. Wirth's interpreter continues with an infinity, and Free Pascal traps.
#[inline(always)]
pub fn check_real(result: f64, conventions: Conventions) -> Cell {
    if result.is_finite() || conventions == Conventions::Wirth {
        Ok(bits(result))
    } else {
        Err(Trap::RealOverflow)
    }
}

pub fn negate(scalar: Scalar, x: i64) -> Cell {
    if scalar == Scalar::Real { Ok(bits(-real(x))) } else { subtract(0, x) }
}

/// Checks a subscript, and gives the distance of its element from the start of the array.
#[inline(always)]
pub fn element_offset(array: &ArrayType, index: i64) -> Cell {
    let ArrayType { low, high, element_size, .. } = *array;
    if !(low..=high).contains(&index) {
        return Err(Trap::InvalidIndex {
            index,
            low,
            high,
            scalar: array.index.scalar().unwrap_or(Scalar::Integer),
        });
    }
    Ok(index.wrapping_sub(low).wrapping_mul(element_size as i64))
}

#[inline(always)]
pub fn within(&Subrange { host, low, high }: &Subrange, value: i64) -> Cell {
    if (low..=high).contains(&value) {
        return Ok(value);
    }
    Err(Trap::OutOfRange { value, low, high, scalar: host.scalar().unwrap_or(Scalar::Integer) })
}

/// Any standard function that has an argument.
pub fn standard(function: Function, x: i64, conventions: Conventions) -> Cell {
    let argument = real(x);
    let character =
        |code: i64| if (0..=255).contains(&code) { Ok(code) } else { Err(Trap::NoSuchCharacter(code)) };
    let only_if = |is_defined: bool, cell: i64| {
        if is_defined { Ok(cell) } else { Err(Trap::OutsideDomain { function, argument }) }
    };
    let integer = |whole: f64| only_if((i64::MIN as f64..i64::MAX as f64).contains(&whole), whole as i64);
    match function {
        Function::Abs if x < 0 => subtract(0, x),
        Function::Abs | Function::Ord | Function::Eof | Function::Eoln => Ok(x),
        Function::AbsReal => Ok(bits(argument.abs())),
        Function::Sqr => multiply(x, x),
        Function::SqrReal => check_real(argument * argument, conventions),
        Function::Odd => Ok(x & 1),
        Function::Chr => character(x),
        Function::Succ => character(x.wrapping_add(1)),
        Function::Pred => character(x.wrapping_sub(1)),
        Function::Round if conventions == Conventions::Wirth => integer(argument.round()),
        Function::Round => integer(argument.round_ties_even()),
        Function::Trunc => integer(argument.trunc()),
        Function::Sin => only_if(argument.is_finite(), bits(argument.sin())),
        Function::Cos => only_if(argument.is_finite(), bits(argument.cos())),
        Function::Exp => check_real(argument.exp(), conventions),
        Function::Ln => only_if(argument > 0.0, bits(argument.ln())),
        Function::Sqrt => only_if(argument >= 0.0, bits(argument.sqrt())),
        Function::Arctan => Ok(bits(argument.atan())),
        Function::Int => Ok(bits(argument.trunc())),
        Function::Frac => Ok(bits(argument - argument.trunc())),
        Function::Upcase => Ok((x as u8).to_ascii_uppercase().into()),
        Function::Lowercase => Ok((x as u8).to_ascii_lowercase().into()),
    }
}
