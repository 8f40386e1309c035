//! Saleae's CSV: a column of times and one for each channel, with a row at each change.

use std::io::{Read, Take};

use anyhow::{Context, Result, bail, ensure};
use csv::{ByteRecord, Reader, ReaderBuilder, Terminator};

use super::{Capture, Channel, Header, LONGEST_ITEM, Levels, Moment, Text, Timing};
use super::{next_time, printable, quoted, time};

/// Where the header is, and how the file is punctuated.
pub struct Layout {
    pub offset: usize,
    delimiter: u8,
    line_end: u8,
    time_column: usize,
    unit_ns: f64,
}

impl Layout {
    /// Finds the first line that has a time column's heading, and another beside it.
    pub fn find(start: &[u8]) -> Option<Self> {
        let line_end = if start.contains(&b'\n') { b'\n' } else { b'\r' };
        let mut end = 0;
        start
            .split_inclusive(|&byte| byte == line_end)
            .find_map(|line| {
                let offset = end;
                end += line.len();
                [b',', b';', b'\t', b'|'].into_iter().find_map(|delimiter| {
                    let cells: Vec<_> = line
                        .split(|&byte| byte == delimiter)
                        .map(printable)
                        .collect();
                    let is_header = cells.iter().filter(|cell| !cell.is_empty()).count() > 1;
                    let mut cells = cells.iter().enumerate().filter(|_| is_header);
                    let (time_column, unit_ns) =
                        cells.find_map(|(column, cell)| Some((column, time::unit_ns(cell)?)))?;
                    Some(Self {
                        offset,
                        delimiter,
                        line_end,
                        time_column,
                        unit_ns,
                    })
                })
            })
    }
}

pub struct Csv {
    header: Header,
    reader: Reader<Take<Text>>,
    row: ByteRecord,
    lines_before: u64,
    time_column: usize,
    unit_ns: f64,
    /// The column of each channel.
    columns: Vec<usize>,
    /// The cells up to the last heading.
    width: usize,
    /// Each selected channel and its slot.
    selected: Vec<(usize, usize)>,
    /// The first row's time, if the times are dates.
    first_date_ns: Option<i128>,
    time_ns: Option<i64>,
}

impl Csv {
    pub fn new(text: Text, lines_before: u64, layout: &Layout) -> Result<Self> {
        let reader = ReaderBuilder::new()
            .delimiter(layout.delimiter)
            .terminator(Terminator::Any(layout.line_end))
            .has_headers(false)
            .flexible(true)
            .from_reader(text.take(0));
        let mut csv = Self {
            header: Header {
                channels: Vec::new(),
                timing: Timing::Unstated,
                tick_ns: 1,
            },
            reader,
            row: ByteRecord::new(),
            lines_before,
            time_column: layout.time_column,
            unit_ns: layout.unit_ns,
            columns: Vec::new(),
            width: layout.time_column + 1,
            selected: Vec::new(),
            first_date_ns: None,
            time_ns: None,
        };
        csv.read_row()?;
        for (column, heading) in csv.row.iter().map(bare).enumerate() {
            let name = printable(heading);
            if column != csv.time_column && !name.is_empty() {
                let path = format!("{name} in column {}", column + 1);
                csv.header.channels.push(Channel { name, path });
                csv.columns.push(column);
                csv.width = csv.width.max(column + 1);
            }
        }
        Ok(csv)
    }

    /// Reads the next row that is not empty, and returns whether there was one.
    fn read_row(&mut self) -> Result<bool> {
        loop {
            self.reader.get_mut().set_limit(LONGEST_ITEM);
            let found = self.reader.read_byte_record(&mut self.row)?;
            ensure!(
                self.reader.get_ref().limit() > 0,
                "a row is over 1 MiB long, or a quote is not closed"
            );
            if !found || self.row.iter().any(|cell| !bare(cell).is_empty()) {
                return Ok(found);
            }
        }
    }

    fn moment(&mut self) -> Result<Moment> {
        let (cells, width) = (self.row.len(), self.width);
        let overflows = self
            .row
            .iter()
            .skip(width)
            .any(|cell| !bare(cell).is_empty());
        ensure!(
            cells >= width && !overflows,
            "the header has {width} cells, and this row has {cells}"
        );
        let time_ns = next_time(self.time()?, self.time_ns)?;
        self.time_ns = Some(time_ns);
        let mut levels = Levels::default();
        for &(channel, slot) in &self.selected {
            let name = &self.header.channels[channel].name;
            levels[slot] =
                level(bare(&self.row[self.columns[channel]])).with_context(|| name.clone())?;
        }
        Ok(Moment { time_ns, levels })
    }

    fn time(&mut self) -> Result<i128> {
        let cell = bare(&self.row[self.time_column]);
        let text = std::str::from_utf8(cell).unwrap_or_default();
        if self.time_ns.is_none() {
            self.first_date_ns = time::date(text);
        }
        let ns = match self.first_date_ns {
            Some(first) => time::date(text).map(|ns| ns - first),
            None => time::number(text, self.unit_ns),
        };
        ns.with_context(|| {
            format!(
                "{} is not a time. Expected a number or an ISO 8601 date, the same in every row",
                quoted(cell)
            )
        })
    }

    /// The line of the row that was read last.
    fn line(&self) -> u64 {
        // The reader counts only the lines that end in a line feed.
        let position = self.reader.position();
        self.lines_before + (position.line() - 1).max(position.record())
    }
}

impl Capture for Csv {
    fn header(&self) -> &Header {
        &self.header
    }

    fn select(&mut self, channel: usize, slot: usize) {
        self.selected.push((channel, slot));
    }

    fn next(&mut self) -> Result<Option<Moment>> {
        let moment = self
            .read_row()
            .and_then(|found| found.then(|| self.moment()).transpose());
        moment.with_context(|| format!("line {}", self.line()))
    }
}

/// A cell without its spaces, or the quotes that a space before them hid from the reader.
fn bare(cell: &[u8]) -> &[u8] {
    match cell.trim_ascii() {
        [b'"', inner @ .., b'"'] => inner,
        cell => cell,
    }
}

fn level(cell: &[u8]) -> Result<Option<bool>> {
    match cell {
        b"0" => return Ok(Some(false)),
        b"1" => return Ok(Some(true)),
        b"x" | b"X" | b"z" | b"Z" => return Ok(None),
        _ => {}
    }
    // A spreadsheet can add decimals.
    match printable(cell).replace(',', ".").parse() {
        Ok(0.0) => Ok(Some(false)),
        Ok(1.0_f64) => Ok(Some(true)),
        _ => bail!(
            "{} is not a logic level. Expected 0 or 1, from an export of digital channels",
            quoted(cell)
        ),
    }
}
