//! A trace as rows of text, or as one JSON object for each row.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::inspect::frames::FrameView;
use crate::inspect::tracer::{Granularity, Row, TraceSink};
use crate::render::text::{pad_right, sanitize_line, truncate_line, wrap_line};

const MARGIN: &str = "         ";

pub struct TraceWriter<W> {
    pub out: W,
    pub as_json: bool,
    /// The columns to keep to.
    pub width: usize,
}

pub fn heading(granularity: Granularity) -> &'static str {
    match granularity {
        Granularity::Order => "   step address  line  order               stack after it\n",
        Granularity::Statement => "   step  line  statement                         effect\n",
    }
}

impl<W: Write> TraceSink for TraceWriter<W> {
    fn write_row(&mut self, row: &Row) -> io::Result<()> {
        if self.as_json {
            serde_json::to_writer(&mut self.out, row)?;
            return writeln!(self.out);
        }
        let start = match &row.statement {
            Some(statement) => {
                format!("{:7} {:5}  {}", row.step, row.line, pad_right(&truncate_line(statement, 32), 32))
            }
            None => {
                let [mnemonic, operands] =
                    [&row.mnemonic, &row.operands].map(|part| part.as_deref().unwrap_or_default());
                let order = pad_right(&truncate_line(&format!("{mnemonic} {operands}"), 18), 18);
                let start = format!("{:7} {:7} {:5}  {order}  ", row.step, row.address, row.line);
                let room = self.width.saturating_sub(start.width());
                start + &pad_right(&stack(row, room), 16)
            }
        };
        self.out.write_all(self.with_effects(start, &sanitize_line(&effects(row))).as_bytes())?;
        match (&row.frames, &row.display) {
            (Some(frames), Some(display)) => {
                self.out.write_all(draw_frames(frames, display, self.width).as_bytes())
            }
            _ => Ok(()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl<W> TraceWriter<W> {
    /// Effects that do not fit after the `start` of their row go under it.
    fn with_effects(&self, start: String, effects: &str) -> String {
        if start.width() + 2 + effects.width() <= self.width {
            return format!("{start}  {effects}").trim_end().to_owned() + "\n";
        }
        let below = (!effects.is_empty()).then(|| hanging("  ", effects, self.width));
        format!("{}\n{}", start.trim_end(), below.unwrap_or_default())
    }
}

/// A text in the margin, over as many lines as it needs, each with the `mark` before it.
fn hanging(mark: &str, text: &str, width: usize) -> String {
    let room = width.saturating_sub(MARGIN.len() + mark.len()).max(20);
    wrap_line(text, room).iter().map(|piece| format!("{MARGIN}{mark}{piece}\n")).collect()
}

/// As many of the top cells as there is `room` for, but at least one.
fn stack(row: &Row, room: usize) -> String {
    const CELLS_SHOWN: usize = 5;
    let cells = row.stack.as_deref().unwrap_or_default();
    let top = |count: usize| {
        let hidden = cells.len().saturating_sub(count);
        let values = cells[hidden..].iter().map(|cell| truncate_line(&cell.value, 30));
        (hidden > 0).then(|| "...".to_owned()).into_iter().chain(values).collect::<Vec<_>>().join(" ")
    };
    (2..=CELLS_SHOWN).rev().map(top).find(|text| text.width() <= room).unwrap_or_else(|| top(1))
}

fn effects(row: &Row) -> String {
    let changes = row.changes.iter().map(|change| format!("{} = {}", change.name, change.value));
    let written = (!row.output.is_empty()).then(|| format!("writes {:?}", row.output));
    changes.chain(written).collect::<Vec<_>>().join(", ")
}

/// The block marks, the newest on top, with the entries of the display that point at them.
fn draw_frames(frames: &[FrameView], display: &[usize], width: usize) -> String {
    let link = |base: Option<usize>| {
        let target = frames.iter().find(|frame| Some(frame.base) == base);
        format!(
            "{}{}",
            base.unwrap_or(0),
            target.map_or(String::new(), |frame| format!(" ({})", truncate_line(&frame.routine, 20)))
        )
    };
    let mut out = String::new();
    let mut depth_above = None;
    for frame in frames.iter().rev() {
        if let Some(left_out @ 1..) =
            depth_above.replace(frame.depth).map(|above: usize| above - frame.depth - 1)
        {
            out += &format!("{MARGIN}:  {left_out} more frames\n");
        }
        let level = display.iter().position(|&base| base == frame.base);
        let pointer = level.map_or(String::new(), |index| format!("  <- display[{}]", index + 1));
        let returns = frame.return_address.map_or(String::new(), |address| format!(", returns to {address}"));
        out += &format!(
            "{MARGIN}+- {} at {}{returns}{pointer}\n",
            truncate_line(&frame.routine, 24),
            frame.base
        );
        if frame.return_address.is_some() {
            let (static_link, dynamic_link) = (link(frame.static_link), link(frame.dynamic_link));
            out += &hanging("|  ", &format!("static link {static_link}, dynamic link {dynamic_link}"), width);
        }
        let variables: Vec<_> =
            frame.variables.iter().map(|cell| format!("{} = {}", cell.name, cell.value)).collect();
        if !variables.is_empty() {
            out += &hanging("|  ", &truncate_line(&variables.join(", "), 100), width);
        }
    }
    out
}
