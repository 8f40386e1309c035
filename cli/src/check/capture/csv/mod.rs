//! CSV: a column for each channel, and a row for each change or for each sample.

mod layout;
mod row_times;
mod time;

use std::io::{Read, Take};

use anyhow::{Context, Result, bail, ensure};
use csv::{ByteRecord, Reader, ReaderBuilder, Terminator};

use super::comments::Comments;
use super::stream::{
    Capture, Channel, Header, LONGEST_ITEM, Moment, NO_DATA, Sink, Text, Timing, next_time,
    overruled_rate,
};
use crate::check::text::{printable, quoted, shortened};
use crate::check::units::Hertz;
pub use layout::Layout;
use layout::{level, unquoted};
use row_times::RowTimes;
use time::Heading;

pub struct Csv {
    header: Header,
    rows: Rows,
    time_column: Option<usize>,
    times: RowTimes,
    /// The number of columns, up to the last one that has a heading.
    width: usize,
    /// Each selected channel and its slot. A channel's `wire` is the number of its column.
    selected: Vec<(usize, usize)>,
    time_ns: Option<i64>,
}

struct Rows {
    reader: Reader<Take<Text>>,
    row: ByteRecord,
    lines_before: u64,
}

impl Rows {
    /// Reads the next row that is not empty, and returns whether there was one.
    fn advance(&mut self) -> Result<bool> {
        loop {
            self.reader.get_mut().set_limit(LONGEST_ITEM);
            let found = self.reader.read_byte_record(&mut self.row)?;
            ensure!(
                self.reader.get_ref().limit() > 0,
                "a row is over 1 MiB long, or a quote is not closed"
            );
            if !found || self.row.iter().any(|cell| !unquoted(cell).is_empty()) {
                return Ok(found);
            }
        }
    }

    /// The line of the row that was read last.
    fn line(&self) -> u64 {
        // The reader counts only the lines that end in a line feed.
        let position = self.reader.position();
        self.lines_before + (position.line() - 1).max(position.record())
    }
}

impl Csv {
    /// `above` is the text above the header, and `rate` is from `--sample-rate`.
    pub fn new(text: Text, above: &[u8], layout: &Layout, rate: Option<Hertz>) -> Result<Self> {
        let comments = Comments::read(above);
        let reader = ReaderBuilder::new()
            .delimiter(layout.delimiter)
            .terminator(Terminator::Any(layout.line_end))
            .has_headers(false)
            .flexible(true)
            .from_reader(text.take(0));
        let mut rows = Rows {
            reader,
            row: ByteRecord::new(),
            lines_before: comments.lines,
        };
        rows.advance()?;
        let headings: Vec<_> = rows.row.iter().map(unquoted).map(printable).collect();
        let (time_column, heading) = find_time(&headings)?.unzip();
        let channels = channels(&headings, time_column, &comments);
        let times = RowTimes::new(heading, &comments, rate)?;
        let overruled_rate = overruled_rate(comments.rate, rate).filter(|_| times.counts_samples());
        Ok(Self {
            rows,
            time_column,
            times,
            width: headings
                .iter()
                .rposition(|heading| !heading.is_empty())
                .map_or(0, |last| last + 1),
            selected: Vec::new(),
            time_ns: None,
            header: Header {
                channels,
                timing: comments.rate.map_or(Timing::Unstated, Timing::Sampled),
                has_distinct_times: true,
                overruled_rate,
            },
        })
    }

    fn next(&mut self) -> Result<Option<Moment>> {
        if !self.rows.advance()? {
            return Ok(None);
        }
        let (row, width) = (&self.rows.row, self.width);
        let overflows = row
            .iter()
            .skip(width)
            .any(|cell| !unquoted(cell).is_empty());
        ensure!(
            row.len() >= width && !overflows,
            "the header has {width} cells, and this row has {}",
            row.len()
        );
        let time = self
            .time_column
            .map_or(&[][..], |column| unquoted(&row[column]));
        let time_ns = next_time(self.times.next(time)?, self.time_ns)?;
        self.time_ns = Some(time_ns);
        if self.times.counts_samples() {
            // Counting rows is safe only if every column is digital. Any other column could hold the
            // true times, or be an analog channel, beside which sigrok leaves out blocks of samples.
            for channel in &self.header.channels {
                self.level(channel).context(
                    "with no column \"Time [s]\", every column must be a digital channel",
                )?;
            }
        }
        let mut levels = NO_DATA;
        for &(channel, slot) in &self.selected {
            levels[slot] = self.level(&self.header.channels[channel])?;
        }
        Ok(Some(Moment { time_ns, levels }))
    }

    fn level(&self, channel: &Channel) -> Result<Option<bool>> {
        let cell = &self.rows.row[channel.wire];
        level(cell).with_context(|| {
            format!(
                "{}: {} is not a logic level. Expected 0 or 1, from an export of digital channels",
                shortened(&channel.name),
                quoted(unquoted(cell))
            )
        })
    }
}

impl Capture for Csv {
    fn header(&self) -> &Header {
        &self.header
    }

    fn select(&mut self, channel: usize, slot: usize) {
        self.selected.push((channel, slot));
    }

    fn read(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        while let Some(moment) = self
            .next()
            .with_context(|| format!("line {}", self.rows.line()))?
        {
            if !sink(moment, self.times.precision())? {
                break;
            }
        }
        Ok(())
    }
}

/// Finds the time column. One that is headed "Time" is preferred to one that counts samples.
fn find_time(headings: &[String]) -> Result<Option<(usize, Heading)>> {
    let found = headings
        .iter()
        .enumerate()
        .filter_map(|(column, cell)| Some((column, Heading::of(cell)?)));
    let found = found.min_by_key(|(_, heading)| !matches!(heading, Heading::Time(_)));
    if found.is_some_and(|(column, _)| headings[column + 1..].contains(&headings[column])) {
        bail!(
            "each channel has a time column of its own. Export the capture with one time column \
             for all channels and a row for each change, or as VCD"
        );
    }
    Ok(found)
}

fn channels(headings: &[String], time_column: Option<usize>, comments: &Comments) -> Vec<Channel> {
    let columns = headings
        .iter()
        .enumerate()
        .filter(|&(column, name)| Some(column) != time_column && !name.is_empty());
    let columns: Vec<_> = columns.collect();
    let listed = columns
        .iter()
        .filter(|(_, name)| *name != "Trigger")
        .count()
        == comments.channels.len();
    let channel = |(index, (column, heading)): (usize, (usize, &String))| {
        let name = comments
            .channels
            .get(index)
            .filter(|_| listed && heading == "logic")
            .unwrap_or(heading);
        Channel {
            name: name.clone(),
            path: format!("{} in column {}", shortened(name), column + 1),
            wire: column,
        }
    };
    columns.into_iter().enumerate().map(channel).collect()
}
