//! sigrok's session file, `.sr`: a zip archive of a description and the raw samples.
//!
//! Version 1 has the samples in one member, such as `logic-1`. Version 2 can also have them in
//! `logic-1-1`, `logic-1-2` and so on. Analog channels have other members, which are not read.

use std::collections::BTreeMap;
use std::io::{self, Read, Seek};

use anyhow::{Context, Result, ensure};
use zip::ZipArchive;

use super::archive;
use super::stream::{
    Capture, Channel, Header, LONGEST_ITEM, Moment, NO_DATA, Precision, Sink, Timing,
    counting_rate, next_time, overruled_rate, sample_time,
};
use crate::check::text::{printable, quoted, shortened};
use crate::check::units::Hertz;

/// The most that the samples may unpack to. An archive of a few megabytes can reach it.
const MOST_GIB: u64 = 4;
const MOST_BYTES_PER_SAMPLE: usize = 128;
const SAMPLES_PER_READ: u64 = 16 * 1024;
const DAMAGED: &str = "the samples are damaged";
const NOT_SIGROK: &str =
    "this is not a whole .sr file of sigrok's. Export the capture as VCD or CSV";

pub struct Session<R> {
    header: Header,
    archive: ZipArchive<R>,
    /// The index and the size of each member with samples, in order.
    chunks: Vec<(usize, u64)>,
    rate: Hertz,
    sample_bytes: usize,
    /// Each selected bit of a sample, and its slot. A channel's `wire` is the number of its bit.
    selected: Vec<(usize, usize)>,
}

impl<R: Read + Seek> Session<R> {
    pub fn new(file: R, option: Option<Hertz>) -> Result<Self> {
        let archive = ZipArchive::new(file).context(NOT_SIGROK)?;
        let mut archive = archive::checked(archive).context("the archive is damaged")?;
        let version = read_text(&mut archive, "version").context(NOT_SIGROK)?;
        ensure!(
            matches!(version.trim_ascii(), b"1" | b"2"),
            "the .sr file has version {}, and only 1 and 2 are known",
            quoted(version)
        );
        let device = first_device(&read_text(&mut archive, "metadata").context(NOT_SIGROK)?);
        let name = device
            .get("capturefile")
            .context("the file has no logic channels")?;
        let sample_bytes = device.get("unitsize").and_then(|size| size.parse().ok());
        let sample_bytes = sample_bytes
            .filter(|size| (1..=MOST_BYTES_PER_SAMPLE).contains(size))
            .with_context(|| {
                format!("expected a unitsize from 1 to {MOST_BYTES_PER_SAMPLE} in the metadata")
            })?;
        let stated = device.get("samplerate").and_then(|rate| rate.parse().ok());
        let rate = counting_rate(stated, option)?;
        // A disabled probe has no name, but keeps its bit.
        let channels = (0..sample_bytes * 8).filter_map(|bit| {
            let name = device.get(&format!("probe{}", bit + 1))?.clone();
            let path = format!("{} on probe {}", shortened(&name), bit + 1);
            Some(Channel {
                name,
                path,
                wire: bit,
            })
        });
        Ok(Self {
            header: Header {
                channels: channels.collect(),
                timing: Timing::Sampled(rate),
                has_distinct_times: false,
                overruled_rate: overruled_rate(stated, option),
            },
            chunks: chunks(&mut archive, name)?,
            archive,
            rate,
            sample_bytes,
            selected: Vec::new(),
        })
    }
}

impl<R: Read + Seek> Capture for Session<R> {
    fn header(&self) -> &Header {
        &self.header
    }

    fn select(&mut self, channel: usize, slot: usize) {
        self.selected
            .push((self.header.channels[channel].wire, slot));
    }

    fn read(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        let size = self.sample_bytes;
        let mut mask = vec![0; size];
        for &(bit, _) in &self.selected {
            mask[bit / 8] |= 1 << (bit % 8);
        }
        let mask = mask.repeat(SAMPLES_PER_READ as usize);
        let (mut block, mut samples_before) = (Vec::new(), 0);
        for &(index, mut bytes_left) in &self.chunks {
            let mut chunk = self.archive.by_index(index)?;
            loop {
                block.clear();
                let mut limited = chunk.by_ref().take(SAMPLES_PER_READ * size as u64);
                let bytes = limited.read_to_end(&mut block).context(DAMAGED)?;
                if bytes == 0 {
                    break;
                }
                bytes_left = bytes_left
                    .checked_sub(bytes as u64)
                    .context("the samples unpack to more than the archive says")?;
                ensure!(
                    bytes % size == 0,
                    "a chunk ends inside a sample of {size} bytes"
                );
                // Clear the channels that are not checked, so that their changes cost no time.
                (block.iter_mut().zip(&mask)).for_each(|(byte, mask)| *byte &= mask);
                let (mut sample, last) = (0, bytes / size - 1);
                while sample <= last {
                    let rest = &block[sample * size..];
                    let mut levels = NO_DATA;
                    for &(bit, slot) in &self.selected {
                        levels[slot] = Some((rest[bit / 8] >> (bit % 8)) & 1 == 1);
                    }
                    let time_ns =
                        next_time(sample_time(samples_before + sample as u64, self.rate), None)?;
                    if !sink(Moment { time_ns, levels }, Precision::NANOSECOND)? {
                        // The checksum of these samples is tested only at the end of their chunk.
                        let mut rest = chunk.take(bytes_left + 1);
                        let bytes = io::copy(&mut rest, &mut io::sink()).context(DAMAGED)?;
                        ensure!(bytes == bytes_left, DAMAGED);
                        return Ok(());
                    }
                    // Skip to the next change. Never skip the last sample, which marks the capture's end.
                    sample = (sample + run_length(rest, size)).min(last).max(sample + 1);
                }
                samples_before += last as u64 + 1;
            }
        }
        Ok(())
    }
}

/// How many samples at the start of `bytes` are the same.
fn run_length(bytes: &[u8], size: usize) -> usize {
    // Most of a capture is idle, and whole strides compare fastest.
    const STRIDE: usize = 32;
    let later = &bytes[size..];
    let strides = bytes.chunks_exact(STRIDE).zip(later.chunks_exact(STRIDE));
    let skipped = STRIDE
        * strides
            .take_while(|(first, second)| first == second)
            .count();
    let pairs = bytes[skipped..].iter().zip(&later[skipped..]);
    (skipped + pairs.take_while(|(first, second)| first == second).count()) / size + 1
}

fn read_text(archive: &mut ZipArchive<impl Read + Seek>, name: &str) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    let bytes = archive
        .by_name(name)?
        .take(LONGEST_ITEM)
        .read_to_end(&mut text)?;
    ensure!(
        (bytes as u64) < LONGEST_ITEM,
        "its {name} is over 1 MiB long"
    );
    Ok(text)
}

/// The keys under `[device 1]`, in GLib's format for settings.
fn first_device(metadata: &[u8]) -> BTreeMap<String, String> {
    let lines = metadata.split(|&byte| byte == b'\n').map(printable);
    let section = lines
        .skip_while(|line| line != "[device 1]")
        .skip(1)
        .take_while(|line| !line.starts_with('['));
    let entry = |line: String| {
        let (key, value) = line.split_once('=')?;
        let parts: Vec<_> = value
            .split(r"\\")
            .map(|part| part.replace(r"\s", " "))
            .collect();
        Some((key.trim().into(), parts.join(r"\").trim().into()))
    };
    section.filter_map(entry).collect()
}

fn chunks(archive: &mut ZipArchive<impl Read + Seek>, name: &str) -> Result<Vec<(usize, u64)>> {
    let prefix = format!("{name}-");
    let count = archive
        .file_names()
        .filter(|member| member.starts_with(&prefix))
        .count();
    let names = match archive.index_for_name(name) {
        Some(_) => vec![name.into()],
        None => (1..=count.max(1))
            .map(|number| format!("{prefix}{number}"))
            .collect(),
    };
    let (mut chunks, mut total) = (Vec::new(), 0_u64);
    for name in names {
        let index = archive
            .index_for_name(&name)
            .with_context(|| format!("the samples in {} are missing", quoted(&name)))?;
        let size = archive.by_index_raw(index)?.size();
        total = total.saturating_add(size);
        ensure!(
            total <= MOST_GIB << 30,
            "the samples unpack to over {MOST_GIB} GiB. Save a part of the capture, or export it as VCD"
        );
        chunks.push((index, size));
    }
    Ok(chunks)
}
