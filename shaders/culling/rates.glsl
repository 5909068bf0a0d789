// The rates that a patch or a cell needs. A triangle in a box of h by k is within
// (Muu h² + 2 Muv h k + Mvv k²) / 8 of the surface, with M the bending that Bounds and StoredLinks hold.

// Rates stop far above any that is used.
vec2 capped(vec2 rates) {
    return vec2(at_most(rates.x, 1e9), at_most(rates.y, 1e9));
}

// What StoredLinks::edge_rates and hull_rates are multiples of.
float rate_unit(Bounds box) {
    return sqrt(largest_coordinate(box.half_size));
}

// Given √(M / 8ε) for uu, uv and vv. The lower rate is settled first, since a whole number of segments
// leaves most to spare there, and the higher gets all that is left of the error.
vec2 fewest_rates(vec3 needs) {
    bool is_turned = needs.z > needs.x;
    needs = is_turned ? needs.zyx : needs;
    needs = vec3(capped(needs.xy), at_most(needs.z, 1e9));
    vec3 m = needs * needs;
    // The best ratio is √(Muu / Mvv). A little of the twist settles it where both vanish.
    float ratio = sqrt((m.x + 0.05 * m.y + 1e-12) / (m.z + 0.05 * m.y + 1e-12));
    float low = max(sqrt(m.x / (ratio * ratio) + 2 * m.y / ratio + m.z), 1);
    if (job.fractional == 0) {
        // One segment across needs no grid, and so is worth more segments along.
        low = m.z < 0.7 && low < 2 ? 1 : ceil(low);
    }
    float left = 1 - m.z / (low * low);
    float twist = m.y / low;
    vec2 rates = vec2((twist + sqrt(twist * twist + m.x * left)) / left, low);
    return is_turned ? rates.yx : rates;
}

// Stitching folds where a line bows, within one segment, farther than the next line is away. At a
// corner of a grid a triangle reaches a whole segment along, and in a bare strip only half of one.
vec2 unfolding_rates(uint patch_at, vec2 rates, bool has_grid) {
    vec2 sag = unpackHalf2x16(stored_links[patch_at + 2].sags);
    rates = max(rates, unpackHalf2x16(stored_links[patch_at + 2].least_rates));
    for (int round = 0; round < 2; ++round) {
        bvec2 is_strip = lessThanEqual(rates.yx, vec2(has_grid || job.fractional != 0 ? 0 : 1));
        rates = max(rates, sqrt(sag * mix((rates.yx + 1) / 1.5, vec2(1.0 / 5), is_strip)));
    }
    return rates;
}

struct Needs {
    vec2 inner;
    vec2 sides;  // Of those along u, and those along v.
};

// `fineness` is 1 / √ε.
Needs needed_rates(uint patch_at, Bounds box, float fineness) {
    if (view.level > 0) {
        return Needs(vec2(view.level), vec2(view.level));
    }
    // The tessellator stitches fractional rates its own way, beyond a cell. At 1.5, one picture of a
    // sphere in 800 was past the error.
    fineness *= job.fractional != 0 ? 1.75 : 1;
    vec3 unit_rates = vec3(box.rate_u, stored_links[patch_at + 2].twist_rate, box.rate_v);
    vec2 inner = unfolding_rates(patch_at, capped(fewest_rates(unit_rates * fineness)), false);
    vec2 sides = max(inner, capped(unpackHalf2x16(stored_links[patch_at + 2].edge_rates) * rate_unit(box) * fineness));
    // A side that is long enough for tiles has the whole patch cut in them.
    return Needs(mix(inner, sides, greaterThan(sides, vec2(tiled_above))), sides);
}
