//! Draws measured light as an SVG, in panels three abreast.

use crate::Light;

const ACROSS: usize = 3;
const PITCH: usize = 9;
const MARGIN: usize = 14;
const PANEL: (usize, usize) = (32 * PITCH + MARGIN, 8 * PITCH + 22 + MARGIN);

/// The line of each segment, a to g, and the point.
const SEGMENTS: [&str; 8] = [
    "M11 5h17",
    "M33 10v21",
    "M33 41v21",
    "M11 67h17",
    "M6 41v21",
    "M6 10v21",
    "M11 36h17",
    "M42 67h0",
];

#[derive(Default)]
pub struct Picture {
    panels: Vec<String>,
}

impl Picture {
    /// Each chip is a column.
    pub fn add_matrix(&mut self, caption: &str, light: &Light) {
        self.add(caption, light, 7, |chip, output| {
            format!(r#"d="M{} {}h0""#, chip * PITCH + 4, output * PITCH + 4)
        });
    }

    /// Each chip is a digit.
    pub fn add_digits(&mut self, caption: &str, light: &Light) {
        self.add(caption, light, 6, |chip, output| {
            format!(
                r#"d="{}" transform="translate({})""#,
                SEGMENTS[output],
                48 * chip
            )
        });
    }

    pub fn to_svg(&self) -> String {
        let width = ACROSS * PANEL.0 + MARGIN;
        let height = self.panels.len().div_ceil(ACROSS) * PANEL.1 + MARGIN;
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13" stroke-linecap="round">
<rect width="100%" height="100%" rx="8" fill="#111"/>
{}</svg>
"##,
            self.panels.concat()
        )
    }

    fn add(
        &mut self,
        caption: &str,
        light: &Light,
        size: u8,
        shape: impl Fn(usize, usize) -> String,
    ) {
        let index = self.panels.len();
        let (x, y) = (
            MARGIN + index % ACROSS * PANEL.0,
            MARGIN + index / ACROSS * PANEL.1 + 20,
        );
        let mut panel = format!(
            r##"<g transform="translate({x} {y})" stroke-width="{size}"><text y="-8" fill="#ccc">{caption}</text>"##
        );
        for (chip, outputs) in light.iter().enumerate() {
            for (output, &share) in outputs.iter().enumerate() {
                panel += &format!(
                    r#"<path {} stroke="{}"/>"#,
                    shape(chip, output),
                    amber(share)
                );
            }
            panel += "\n";
        }
        self.panels.push(panel + "</g>\n");
    }
}

/// The colour that makes a screen give this share of an LED's light, over that of an unlit one.
fn amber(share: f64) -> String {
    let [red, green, blue] = [1.0, 0.42, 0.0].map(|full: f64| {
        let light = 0.012 + 0.988 * full * share;
        (255.0 * light.powf(1.0 / 2.2)).round() as u8
    });
    format!("#{red:02x}{green:02x}{blue:02x}")
}
