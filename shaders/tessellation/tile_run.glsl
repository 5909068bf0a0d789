// The draw has one instance for each run of tiles. Mesa's software driver numbers an instance's
// tessellated vertices in 16 bits, and past that draws nonsense or hangs; 15 × 65² is just under.
const uint tile_run = 15;
