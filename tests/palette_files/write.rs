//! Writes palette files, as other programs do.

use crate::Rgb;

pub const TEXT_FORMATS: [fn(&[Rgb]) -> String; 6] =
    [gimp, aseprite, jasc, hex, paint_net, fractint];

pub const ENCODINGS: [fn(&str) -> Vec<u8>; 5] = [
    |text| text.into(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    |text| code_points(text).flat_map(u32::to_le_bytes).collect(),
    |text| code_points(text).flat_map(u32::to_be_bytes).collect(),
];

fn code_points(text: &str) -> impl Iterator<Item = u32> {
    text.chars().map(u32::from)
}

fn lines(header: &str, colors: &[Rgb], line: fn(&Rgb) -> String) -> String {
    let lines = colors.iter().map(|color| line(color) + "\n");
    header.to_owned() + &lines.collect::<String>()
}

pub fn gimp(colors: &[Rgb]) -> String {
    let header = "GIMP Palette\nName: Été\nColumns: 16\n#\n";
    lines(header, colors, |[r, g, b]| format!("{r:3} {g:3} {b:3}\t色"))
}

pub fn aseprite(colors: &[Rgb]) -> String {
    let header = "GIMP Palette\nChannels: RGBA\n#\n";
    lines(header, colors, |[r, g, b]| format!("{r} {g} {b} 77\tA"))
}

pub fn jasc(colors: &[Rgb]) -> String {
    let header = format!("JASC-PAL\n0100\n{}\n", colors.len());
    lines(&header, colors, |[r, g, b]| format!("{r} {g} {b}"))
}

pub fn hex(colors: &[Rgb]) -> String {
    lines("", colors, |[r, g, b]| format!("{r:02x}{g:02x}{b:02x}"))
}

pub fn paint_net(colors: &[Rgb]) -> String {
    let header = "; paint.net Palette File\n";
    lines(header, colors, |[r, g, b]| {
        format!("80{r:02X}{g:02X}{b:02X}")
    })
}

pub fn fractint(colors: &[Rgb]) -> String {
    lines("", colors, |[r, g, b]| format!("{r} {g} {b}  grün"))
}

pub fn table(colors: &[Rgb]) -> Vec<u8> {
    let mut file = colors.concat();
    file.resize(768, 0);
    file
}

pub fn act(colors: &[Rgb], count: u16) -> Vec<u8> {
    [&table(colors)[..], &count.to_be_bytes(), &[0xFF, 0xFF]].concat()
}

pub fn chunk(name: &str, body: &[u8]) -> Vec<u8> {
    let size = u32::try_from(body.len()).unwrap().to_le_bytes();
    [name.as_bytes(), &size, body, &vec![0; body.len() % 2]].concat()
}

pub fn riff_data(colors: &[Rgb], count: u16) -> Vec<u8> {
    let entries: Vec<u8> = colors.iter().flat_map(|&[r, g, b]| [r, g, b, 4]).collect();
    chunk(
        "data",
        &[&[0, 3], &count.to_le_bytes(), &entries[..]].concat(),
    )
}

pub fn riff(chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk("RIFF", &[b"PAL ", &chunks.concat()[..]].concat())
}
