// The server's policy forbids eval, which zod would try as each schema is defined. Import this first.
import { config } from 'zod';

config({ jitless: true });
