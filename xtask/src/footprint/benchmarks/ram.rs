//! The size of each driver.

use anyhow::Result;

use super::Benchmark;
use super::chains::LENGTHS;
use crate::footprint::numbers::series;
use crate::footprint::probe::measure;
use crate::footprint::table::Row;
use crate::project::Project;

pub const BENCHMARKS: &[Benchmark] = &[Benchmark {
    name: "ram",
    rows: sizes,
}];

/// With the bytes of a table for that chip: 18 codes, 128 settings or 256 colours.
const SINGLES: [(&str, u32); 4] = [
    ("EL5525", 36),
    ("EL5625", 36),
    ("EL920x", 128),
    ("MX82C171", 768),
];

/// With the bytes that each chip needs, for its last word and for what is known of it.
const CHAINS: [(&str, u32); 3] = [("EL5525", 3), ("EL5625", 5), ("MAX6978", 2)];
const SHARED_BY_CHAIN: u32 = 16;

fn sizes(project: &Project) -> Result<Vec<Row>> {
    let sizes = measure(project, "ram", &[0])?.outputs;
    let (singles, chains) = sizes.split_at(SINGLES.len());
    let mut rows = vec![
        Row::new(
            SINGLES.map(|(chip, _)| chip).join(" / "),
            series(singles.to_vec()) + " B",
        )
        .budget(
            "no table",
            singles
                .iter()
                .zip(SINGLES)
                .all(|(&size, (_, table))| size < table),
        ),
    ];
    for (column, (chip, per_chip)) in CHAINS.into_iter().enumerate() {
        let bytes = [0, 1, 2].map(|length| chains[length * CHAINS.len() + column]);
        let met = (bytes.into_iter().zip(LENGTHS))
            .all(|(size, chips)| size <= SHARED_BY_CHAIN + per_chip * chips);
        rows.push(
            Row::new(
                format!("a chain of {} {chip}s", series(LENGTHS)),
                series(bytes) + " B",
            )
            .budget(format!("no table: {per_chip} B a chip"), met),
        );
    }
    Ok(rows)
}
