//! The verifier's abstract domain: what is known about an item on the operand stack on all paths.

use crate::scope::{BLOCK_MARK_CELLS, EntryId, SignatureId};

/// A cell of a frame, by level and offset.
pub type Cell = (u16, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Constant(i64),
    /// Any value of one cell.
    Number,
    /// An address from which `extent` cells belong to one variable. `cell` is its target, if that is statically known.
    Address {
        cell: Option<Cell>,
        extent: usize,
    },
    /// Bytes that belong to one variable, or to the table of strings.
    String,
    /// The address of a byte of a variable.
    Letter,
    /// A routine of this signature, with a valid static link.
    Routine(SignatureId),
    /// The initial value of a running `for` loop. No instruction may read it, so native code need not keep it.
    Dead,
    /// A block mark, with the callee if the call is direct.
    Mark(Option<EntryId>),
    /// An array or a record that is passed by value, with its size in cells.
    Block(usize),
}

impl Item {
    pub fn cells(self) -> usize {
        match self {
            Item::Mark(_) => BLOCK_MARK_CELLS,
            Item::Block(cells) => cells,
            _ => 1,
        }
    }

    pub(super) fn is_value(self) -> bool {
        !matches!(self, Item::Dead | Item::Mark(_) | Item::Block(_))
    }

    /// Whether it is a value of which only its kind is known.
    pub fn is_unknown(self) -> bool {
        self.is_value() && !matches!(self, Item::Constant(_) | Item::Address { cell: Some(_), .. })
    }

    /// The least upper bound of two items, or `None` if their shapes differ.
    pub(super) fn join(self, other: Item) -> Option<Item> {
        match (self, other) {
            _ if self == other => Some(self),
            (Item::Mark(_) | Item::Block(_), _) | (_, Item::Mark(_) | Item::Block(_)) => None,
            (Item::Dead, _) | (_, Item::Dead) => Some(Item::Dead),
            (Item::Address { extent, .. }, Item::Address { extent: other, .. }) => {
                Some(Item::Address { cell: None, extent: extent.min(other) })
            }
            _ => Some(Item::Number),
        }
    }
}
