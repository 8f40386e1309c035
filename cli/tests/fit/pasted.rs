/// Gamma 2.2 at 8 bits, with REFL at 1 V and REFH at 15 V.
pub const GAMMA_TABLE: [display_chips::el5625::Code; 18] = {
    use display_chips::{constant, el5625::Code};
    [
        constant!(Code::new(1755)), // A: grey 255, 12.997 V, code 1755
        constant!(Code::new(1682)), // B: grey 240, 12.498 V, code 1682
        constant!(Code::new(1610)), // C: grey 224, 12.006 V, code 1610
        constant!(Code::new(1484)), // D: grey 192, 11.145 V, code 1484
        constant!(Code::new(1299)), // E: grey 128, 9.880 V, code 1299
        constant!(Code::new(1198)), // F: grey 64, 9.189 V, code 1198
        constant!(Code::new(1176)), // G: grey 32, 9.039 V, code 1176
        constant!(Code::new(1172)), // H: grey 16, 9.012 V, code 1172
        constant!(Code::new(1170)), // I: grey 0, 8.998 V, code 1170
        constant!(Code::new(878)),  // J: grey 0, 7.002 V, code 878
        constant!(Code::new(876)),  // K: grey 16, 6.988 V, code 876
        constant!(Code::new(872)),  // L: grey 32, 6.961 V, code 872
        constant!(Code::new(850)),  // M: grey 64, 6.811 V, code 850
        constant!(Code::new(749)),  // N: grey 128, 6.120 V, code 749
        constant!(Code::new(564)),  // O: grey 192, 4.855 V, code 564
        constant!(Code::new(438)),  // P: grey 224, 3.994 V, code 438
        constant!(Code::new(366)),  // Q: grey 240, 3.502 V, code 366
        constant!(Code::new(293)),  // R: grey 255, 3.003 V, code 293
    ]
};
