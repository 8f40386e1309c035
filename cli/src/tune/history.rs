//! The file in which `tune` keeps one unit's rounds. The manual describes it, and every later
//! release must read it.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::ramp::{Ramp, shape};
use crate::gamma::chip::{Chip, Tap, first_crossed};
use crate::readings::text;
use crate::table::{Table, letter};

const FORMAT: &str = "display-chips tune history";
const VERSION: u32 = 1;
/// With the longest ramps, the file stays under the limit of any file that the tool reads.
const MOST_ROUNDS: usize = 50;
const START_ANOTHER: &str = "Give each unit a history file of its own";

/// A table's taps, and the ramp that was measured with them.
#[derive(Clone, PartialEq)]
pub struct Round {
    pub taps: Vec<Tap>,
    pub ramp: Ramp,
}

#[derive(Serialize, Deserialize)]
struct Label {
    format: String,
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(flatten)]
    label: Label,
    board: Board,
    rounds: Vec<StoredRound>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Board {
    chip: String,
    refl_microvolts: u32,
    refh_microvolts: u32,
    bits: u8,
    /// Each tap's grey level, and the channels of its upper and lower references.
    taps: Vec<(u16, char, char)>,
}

#[derive(Serialize, Deserialize)]
struct StoredRound {
    /// Each tap's upper and lower code.
    codes: Vec<(u16, u16)>,
    resolution: f64,
    /// Grey level and light.
    ramp: Vec<(u16, f64)>,
}

impl Board {
    fn of(table: &Table, chip: &Chip) -> Self {
        let taps = table
            .wiring
            .iter()
            .map(|tap| (tap.grey, letter(tap.upper), letter(tap.lower)));
        Self {
            chip: chip.name.to_string(),
            refl_microvolts: chip.low.microvolts(),
            refh_microvolts: chip.high.microvolts(),
            bits: table.bits,
            taps: taps.collect(),
        }
    }
}

/// The rounds so far of the unit that has the table `loaded`. A missing or empty file has none.
pub fn read(path: &Path, loaded: &Table, chip: &Chip) -> Result<Vec<Round>> {
    if fs::metadata(path).is_err_and(|error| error.kind() == ErrorKind::NotFound) {
        return Ok(Vec::new());
    }
    ensure!(path.is_file(), "a history must be an ordinary file");
    let text = text::read(path)?;
    if text.trim().is_empty() {
        return Ok(Vec::new());
    }
    let label = serde_json::from_str(&text)
        .ok()
        .filter(|label: &Label| label.format == FORMAT);
    let version = label
        .context("this is not a history of `tune`, or it is damaged")?
        .version;
    ensure!(
        version == VERSION,
        "this history has version {version}, which needs a later release"
    );
    let stored: Stored = serde_json::from_str(&text).context("the history is damaged")?;

    let (board, ours) = (&stored.board, Board::of(loaded, chip));
    ensure!(
        board.chip == ours.chip,
        "the history is for another chip, the {:?}. {START_ANOTHER}",
        board.chip
    );
    ensure!(
        *board == ours,
        "the history is for a board with other references, taps or wiring. {START_ANOTHER}"
    );
    ensure!(stored.rounds.len() <= MOST_ROUNDS, "the history is damaged");
    let rounds = stored
        .rounds
        .into_iter()
        .map(|round| round.check(loaded, chip));
    let rounds: Vec<Round> = rounds
        .collect::<Result<_>>()
        .context("the history is damaged")?;
    let ends = |taps: &[Tap]| [taps[0].span(), taps[taps.len() - 1].span()];
    ensure!(
        rounds
            .iter()
            .all(|round| ends(&round.taps) == ends(&loaded.taps())),
        "the history's tables have another black or white than the loaded one, so their ramps \
         cannot be compared. Start a new history"
    );
    // An earlier round's taps would not suit a VCOM that was set for other centres.
    let has_same_centre =
        |(a, b): (&Tap, Tap)| (a.upper + a.lower).abs_diff(b.upper + b.lower) <= 2;
    ensure!(
        (rounds.iter()).all(|round| round.taps.iter().zip(loaded.taps()).all(has_same_centre)),
        "the history's tables have other centres than the loaded one. Start a new history"
    );
    Ok(rounds)
}

impl StoredRound {
    fn check(self, loaded: &Table, chip: &Chip) -> Result<Round> {
        let Self {
            codes,
            resolution,
            ramp: points,
        } = self;
        let tap = |(tap, &(upper, lower)): (Tap, &(u16, u16))| Tap {
            upper,
            lower,
            ..tap
        };
        let taps: Vec<Tap> = loaded.taps().into_iter().zip(&codes).map(tap).collect();
        ensure!(
            codes.len() == loaded.wiring.len()
                && codes
                    .iter()
                    .all(|&(upper, lower)| lower <= upper && upper < chip.code_count)
                && first_crossed(&taps).is_none(),
            "a round's codes are no table"
        );
        ensure!(
            points.is_sorted_by(|a, b| a.0 < b.0)
                && points.iter().all(|point| point.1 >= 0.0)
                && resolution >= 0.0,
            "a round's readings are no ramp"
        );
        shape::require_usable(&points, points.last().map_or(0, |point| point.0))?;
        Ok(Round {
            taps,
            ramp: Ramp { points, resolution },
        })
    }
}

/// Writes a new file and then renames it, so that a run that is cut short leaves the old one whole.
pub fn write(path: &Path, rounds: &[Round], loaded: &Table, chip: &Chip) -> Result<()> {
    ensure!(
        rounds.len() <= MOST_ROUNDS,
        "the history is full, with {MOST_ROUNDS} rounds. {START_ANOTHER}"
    );
    let round = |round: &Round| StoredRound {
        codes: round
            .taps
            .iter()
            .map(|tap| (tap.upper, tap.lower))
            .collect(),
        resolution: round.ramp.resolution,
        ramp: round.ramp.points.clone(),
    };
    let stored = Stored {
        label: Label {
            format: FORMAT.to_owned(),
            version: VERSION,
        },
        board: Board::of(loaded, chip),
        rounds: rounds.iter().map(round).collect(),
    };
    // If the path is a link, its target is replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut new_path = path.clone().into_os_string();
    new_path.push(format!(".{}.new", std::process::id()));
    let replace = || {
        let mut file = File::create(&new_path)?;
        writeln!(file, "{}", serde_json::to_string(&stored)?)?;
        file.sync_all()?;
        fs::rename(&new_path, &path)
    };
    Ok(replace().inspect_err(|_| drop(fs::remove_file(&new_path)))?)
}
