Sale: { sell: { Motor: nav } }
