import { config } from 'zod';

// The content policy forbids eval, which zod would try as soon as a schema is defined. So this module loads first.
config({ jitless: true });
