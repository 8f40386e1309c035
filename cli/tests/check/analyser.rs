//! A waveform as an analyser samples it, and the files that its software saves.

use std::fmt::Write as _;
use std::io::{Cursor, Write as _};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::waveform::Waveform;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Session,
    Vcd,
    /// With the rate in a comment, and ten significant digits.
    Csv,
    /// sigrok's default: a row for each sample, and no times.
    SigrokRows,
    /// With libsigrok 0.5's times, which have no unit.
    SigrokTimes,
    VcdWithoutRate,
    CsvWithoutRate,
    /// With four significant digits.
    RoundedCsv,
}

impl Format {
    pub const ALL: [Self; 8] = [
        Self::Session,
        Self::Vcd,
        Self::Csv,
        Self::SigrokRows,
        Self::SigrokTimes,
        Self::VcdWithoutRate,
        Self::CsvWithoutRate,
        Self::RoundedCsv,
    ];
}

pub struct Sampled {
    hz: u64,
    /// Its times are the numbers of samples.
    changes: Waveform,
}

impl Sampled {
    /// `phase` is the time of sample 0, in samples.
    pub fn new(waveform: &Waveform, hz: u64, phase: f64) -> Self {
        let sample = |ns| (ns as f64 * hz as f64 / 1e9 - phase).ceil() as u64;
        Self {
            hz,
            changes: waveform.retimed(sample),
        }
    }

    pub fn save(&self, format: Format) -> Vec<u8> {
        let Self { hz, changes } = self;
        let (mhz, count) = (*hz as f64 / 1e6, changes.names.len());
        let seconds = |sample| sample as f64 / *hz as f64;
        let in_ticks = |per_second: f64| {
            changes.retimed(|sample| (seconds(sample) * per_second).round() as u64)
        };
        let sigrok = format!(
            "; Channels ({count}/16): {}\n; Samplerate: {mhz} MHz\n",
            changes.names.join(", ")
        );
        let with_rate = |csv: String| format!("#Sample rate: {hz}Hz\n{csv}");
        let text = match format {
            Format::Session => {
                let (metadata, samples) = (self.metadata(), self.samples());
                return archive(&[
                    ("version", b"2"),
                    ("metadata", metadata.as_bytes()),
                    ("logic-1-1", &samples),
                ]);
            }
            Format::Vcd => in_ticks(1e10)
                .to_vcd(&format!("$comment Acquisition at {mhz} MHz $end"))
                .replace("1 ns", "100 ps"),
            Format::Csv => with_rate(
                changes.to_csv("Time (s)", ",", |sample| format!("{:.9e}", seconds(sample))),
            ),
            Format::SigrokRows => {
                let mut text = sigrok + &vec!["logic"; count].join(",");
                for (levels, samples) in self.runs() {
                    let cells: Vec<_> = levels
                        .iter()
                        .map(|&high| if high { "1" } else { "0" })
                        .collect();
                    text += &format!("\n{}", cells.join(",")).repeat(samples);
                }
                text
            }
            Format::SigrokTimes => {
                let unit = [1_000, 1_000_000, 1_000_000_000]
                    .into_iter()
                    .find(|unit| unit >= hz)
                    .unwrap();
                sigrok
                    + &changes.to_csv("Time", ",", |sample| {
                        ((sample + 1) * (unit / hz)).to_string()
                    })
            }
            Format::VcdWithoutRate => in_ticks(1e9).to_vcd(""),
            Format::CsvWithoutRate => in_ticks(1e9).to_saleae(),
            Format::RoundedCsv => with_rate(
                changes.to_csv("Time (s)", ",", |sample| format!("{:.3e}", seconds(sample))),
            ),
        };
        text.into()
    }

    /// Each set of levels, and for how many samples it lasts.
    fn runs(&self) -> impl Iterator<Item = (&Vec<bool>, usize)> {
        let rows = &self.changes.rows;
        let lengths = rows
            .keys()
            .zip(rows.keys().skip(1))
            .map(|(start, end)| (end - start) as usize);
        rows.values().zip(lengths.chain([1]))
    }

    /// Probes 1 to 3 are disabled, so that the channels reach into a second byte.
    pub fn metadata(&self) -> String {
        let mut text = format!(
            "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\ntotal probes=16\nsamplerate={} Hz\n",
            self.hz
        );
        for (probe, name) in (4..).zip(&self.changes.names) {
            writeln!(text, "probe{probe}={name}").unwrap();
        }
        text + "unitsize=2\n"
    }

    pub fn samples(&self) -> Vec<u8> {
        let runs = self.runs().map(|(levels, samples)| {
            let bits = levels
                .iter()
                .rev()
                .fold(0, |bits, &high| (bits << 1) | u16::from(high));
            ((bits << 3) | 0b101).to_le_bytes().repeat(samples)
        });
        runs.collect::<Vec<_>>().concat()
    }
}

pub fn archive(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in members {
        zip.start_file(
            name,
            SimpleFileOptions::default().compression_level(Some(1)),
        )
        .unwrap();
        zip.write_all(contents).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
