import { exportJWK, generateKeyPair, type JWTPayload, SignJWT } from "jose";

/** A new key pair: the JWKS setting for it, and a way to sign tokens. */
export async function tokenIssuer(alg = "ES256") {
  const { publicKey, privateKey } = await generateKeyPair(alg);
  const key = await exportJWK(publicKey);
  const sign = (claims: JWTPayload = {}) =>
    new SignJWT({ sub: "tester", exp: Date.now() / 1000 + 3600, ...claims })
      .setProtectedHeader({ alg })
      .sign(privateKey);
  return { key, JWKS: JSON.stringify({ keys: [key] }), sign };
}
